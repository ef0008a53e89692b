/** Told of each path on disk just before it is read, so that no change can fall between reading and watching. */
export interface Lookout {
  /** A folder of sources. */
  folder(path: string): void
  /** A link, or a file that is not among the sources. It may not exist. */
  file(path: string): void
}

const posted = new Set<{ root: string; lookout: Lookout }>()

/** Has a lookout told of all that is read of a site, by a build or a preview, failed or not. Returns how to stop. */
export function postLookout(root: string, lookout: Lookout): () => void {
  const post = { root, lookout }
  posted.add(post)
  return () => posted.delete(post)
}

export function lookoutFor(root: string): Lookout {
  const tell = (kind: keyof Lookout) => (path: string) => {
    for (const post of posted) if (post.root === root) post.lookout[kind](path)
  }
  return { folder: tell('folder'), file: tell('file') }
}
