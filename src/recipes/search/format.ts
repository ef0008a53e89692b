// What the build writes and the browser reads.

/** The text under one heading. A page's first section has neither an id nor a heading. */
export type Section = [id: string, heading: string, text: string]

export interface IndexedPage {
  /** As a link in the index file would be written. */
  url: string
  title: string
  /** Its tags and description, which find it but are not in its text. */
  about: string
  sections: Section[]
}

export interface IndexPart {
  /** How many parts the index has. */
  parts: number
  pages: IndexedPage[]
}

/** A part is a script that calls this function, since a page opened from a disk may run files but not read them. */
export const RECEIVER = 'plainsiteSearchPart'

export const partName = (number: number): string => `index-${number}.js`

/** The box's words, which `t` has under `search.`. The browser fills in the `{count}` in `results`. */
export const WORDS = ['label', 'close', 'loading', 'failed', 'none', 'results'] as const

export type BoxWords = Record<(typeof WORDS)[number], string>
