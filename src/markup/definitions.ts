import type { Syntax } from './dialect.ts'
import { marked } from './markdown-limits.ts'

const WITH_TAB = /^ {0,3}\[[^\]\n]+\]:.*\t/m
/** The tabs in the first line: after the colon, before a title and at the end. */
const TABS = /(?<=^ {0,3}\[[^\]\n]+\]:(?:[ \t]*(?:<[^>\n]*>|\S+))?[ \t]*)\t|\t(?=[ \t]*$)/g

/** In a link's definition a tab is as good as a space, and Typora writes one before the title. marked takes only spaces. */
export const tabbedDefinitions: Syntax<never> = {
  isIn: (source) => source.includes(']:') && source.includes('\t') && WITH_TAB.test(source),
  extension: () => ({
    tokenizer: {
      def(text) {
        const [line] = /^ {0,3}\[.{0,2000}/.exec(text) ?? []
        if (!line?.includes('\t')) return false
        const token = marked().Tokenizer.prototype.def.call(this, line.replace(TABS, ' ') + text.slice(line.length))
        return token && { ...token, raw: text.slice(0, token.raw.length) }
      },
    },
  }),
}
