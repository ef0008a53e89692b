/** Told of each path on disk just before it is read, so that no change can fall between reading and watching. */
export interface ReadListener {
  /** A folder of sources. */
  folder(path: string): void
  /** A link, or a file that is not among the sources. It may not exist. */
  file(path: string): void
}

const listeners = new Set<{ root: string; listener: ReadListener }>()

/** Has a listener told of all that is read of a site, by a build or a preview, failed or not. Returns how to stop. */
export function listenToReads(root: string, listener: ReadListener): () => void {
  const entry = { root, listener }
  listeners.add(entry)
  return () => listeners.delete(entry)
}

export function readListenerFor(root: string): ReadListener {
  const tell = (kind: keyof ReadListener) => (path: string) => {
    for (const entry of listeners) if (entry.root === root) entry.listener[kind](path)
  }
  return { folder: tell('folder'), file: tell('file') }
}
