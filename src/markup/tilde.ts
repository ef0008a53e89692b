import type { Syntax } from './dialect.ts'
import { marked } from './markdown-limits.ts'

const IN_A_WORD = /~(?<=[\p{L}\p{N}]~)[^\s~]/u
const ENDS_IN_WORD = /[\p{L}\p{N}]$/u
const STARTS_WORD = /^[\p{L}\p{N}]/u

/** One tilde strikes out only whole words, so `9~12` is a range. Two work anywhere. */
export const loneTildes: Syntax<never> = {
  isIn: (source) => source.includes('~') && IN_A_WORD.test(source),
  extension: () => ({
    tokenizer: {
      del(text, masked, before = '') {
        if (text[0] !== '~' || text[1] === '~') return false
        if (ENDS_IN_WORD.test(before)) return undefined
        const token = marked().Tokenizer.prototype.del.call(this, text, masked, before)
        return token && STARTS_WORD.test(text.slice(token.raw.length, token.raw.length + 2)) ? undefined : token
      },
    },
  }),
}
