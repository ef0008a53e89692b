import type { Problem } from '../base/errors.ts'
import type { Sources } from '../sources/sources.ts'
import { type Entry, type EntrySource, readEntry } from './entry.ts'

/** An entry, and a key for everything that it was read from. */
export type IndexedEntry = [key: string, entry: Entry]

/** The entries of all posts. Only a file that changed is parsed. */
export class EntryIndex {
  readonly entries = new Map<string, IndexedEntry>()
  /** Is told of each entry that is asked for. */
  onAsked: ((source: Omit<EntrySource, 'text'>) => void) | undefined
  readonly #sources: Sources
  readonly #known: ReadonlyMap<string, IndexedEntry>

  constructor(sources: Sources, known: ReadonlyMap<string, IndexedEntry>) {
    this.#sources = sources
    this.#known = known
  }

  entryFor(source: Omit<EntrySource, 'text'>): Entry {
    const { file, name, format, timezone } = source
    this.onAsked?.(source)
    // An entry says little of its file, so asking for one that is known does not count as asking for the file.
    const id = this.#sources.fingerprints.get(file)?.[0] ?? this.#sources.idOf(file)
    // The name is not the file's alone to say: whether `.fr` is part of it depends on the site's languages.
    const key = `${id} ${format} ${timezone} ${name}`
    let indexed = this.entries.get(file) ?? this.#known.get(file)
    if (indexed?.[0] !== key) {
      const warnings: Problem[] = []
      const text = this.#sources.text(file, (warning) => warnings.push(warning))
      indexed = [key, readEntry({ ...source, text }, warnings)]
    }
    this.entries.set(file, indexed)
    return indexed[1]
  }
}
