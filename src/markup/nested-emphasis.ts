import type { Syntax } from './dialect.ts'

const BETWEEN_PUNCTUATION = /\*(?<=[^\w\s*]\*\*?)[^\w\s*]/
const OPENS_WITHIN = /\*(?<=(?<!\S)\*)(\*?)[^\s*][^*]{0,2000} \*(?!\1[^*])/
const ENDS_IN_PUNCTUATION = /(?<!\S)(\*\*?)[^\s*][^*]*[^\p{L}\p{N}\s*_](?=\1[^\p{L}\p{N}\s*])/gu

/**
 * In `*a **b!**, c*` marked misses that the bold ends, since punctuation is on both sides of its mark, and so prints the
 * outer asterisks. It sees that when its masked copy of the text has a letter there.
 */
export const nestedEmphasis: Syntax<never> = {
  isIn: (source) => BETWEEN_PUNCTUATION.test(source) && OPENS_WITHIN.test(source),
  extension: () => ({
    hooks: { emStrongMask: (masked) => masked.replace(ENDS_IN_PUNCTUATION, (it) => `${it.slice(0, -1)}a`) },
  }),
}
