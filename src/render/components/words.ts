import type { Words } from '../../base/words/en.ts'

/** Gives what a built-in component says for itself, in the page's language. */
export type Word = (key: keyof Words) => string
