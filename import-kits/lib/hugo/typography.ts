// Quotes, dashes and ellipses as Hugo sets them. A quote that neither clearly opens nor closes stays straight, which
// Hebrew abbreviations and inches rely on.

import { at } from './settings.ts'

const MARKS: Record<string, string> = { '---': '—', '--': '–', '...': '…', '<<': '«', '>>': '»' }
const NAMES: Record<string, string> = {
  '—': 'emDash',
  '–': 'enDash',
  '…': 'ellipsis',
  '«': 'leftAngleQuote',
  '»': 'rightAngleQuote',
  '“': 'leftDoubleQuote',
  '”': 'rightDoubleQuote',
  '‘': 'leftSingleQuote',
  '’': 'rightSingleQuote',
  "'": 'apostrophe',
}
const ANY = /---?|\.\.\.|<<|>>|['"]/
const AT_START = new RegExp(`^(?:${ANY.source})`)
const SPACE = /^\s?$/
const PUNCTUATION = /[\p{P}\p{S}]/u

/** Whether a run of quotes holds on to what is on one side of it, given what is on the other. */
const clings = (side: string, other: string): boolean =>
  !SPACE.test(side) && (!PUNCTUATION.test(side) || SPACE.test(other) || PUNCTUATION.test(other))

export function typography(own: Record<string, string> = {}) {
  const open = { "'": 0, '"': 0 }

  /** `rest` is what follows the quote on its line. An apostrophe is given as `'`. */
  function curl(quote: "'" | '"', before: string, rest: string): string | undefined {
    const after = rest.replace(quote === '"' ? /^"+/ : /^'+/, '').charAt(0)
    const [mayOpen, mayClose] = [clings(after, before), clings(before, after)]
    const opens = mayOpen && !mayClose
    if (quote === "'") {
      const isElision = /^[\s\p{P}]?$/u.test(before) && /^[tenl]/.test(rest)
      const isInWord = /[\p{L}\p{N}\ufdd1]/u.test(before) && /^[\p{L}\ufdd0]/u.test(rest)
      const isEnding = opens && /^(\d\ds|[smtd]|ve|ll|re)([\s\p{P}]|$)/u.test(rest)
      if (isElision || isInWord) return "'"
      if (isEnding || (!opens && /^\D./s.test(rest))) return '’'
    }
    if (opens) {
      open[quote]++
      return quote === '"' ? '“' : '‘'
    }
    const closes = mayClose && (!mayOpen || /^(?=\p{P})[!-~]([\s!-/:-@[-`{-~]|$)/u.test(rest))
    if (!closes || !open[quote] || (rest.startsWith('"') && /\d/.test(before))) return undefined
    open[quote]--
    return quote === '"' ? '”' : '’'
  }

  const extension = {
    name: 'typography',
    level: 'inline',
    start: (text: string) => ANY.exec(text)?.index,
    tokenizer(text: string, earlier: { raw: string }[]) {
      const [raw] = AT_START.exec(text) ?? []
      if (!raw) return undefined
      const rest = /^.*\n?/.exec(text.slice(1, 12))?.[0] ?? ''
      const set = MARKS[raw] ?? curl(raw as '"', earlier.at(-1)?.raw.slice(-1) ?? '', rest)
      const mark = set && (at(own, NAMES[set] ?? '') ?? set.replace("'", '’'))
      return mark ? { type: 'typography', raw, text: mark } : undefined
    },
    renderer: ({ text }: { text: string }) => text,
  }
  return { extension, startAfresh: () => Object.assign(open, { "'": 0, '"': 0 }) }
}
