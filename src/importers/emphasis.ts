import { CJK, HAS_CJK } from '../markup/cjk.ts'
import { withoutCode } from '../render/literal-code.ts'
import type { Plan } from './plan.ts'

const PAIR = /(?<=(.?))(\*+)([^*\s](?:[^*]{0,1000}[^*\s])?)\2(?=(.?))/gu
const MARK = /[\p{P}\p{S}]/u
const LETTER = /[\p{L}\p{N}]/u
const ASCII_MARK = /[!-/:-@[-`{-~]/
const LETTER_OR_WIDE = new RegExp(`[\\p{L}\\p{N}${CJK}]`, 'u')

/** Where the old site printed asterisks that plainsite would take for emphasis, they stay, and the report says so. */
export function keepPrintedAsterisks(plan: Plan, texts: { file: string; body: string }[], onlyAscii = false): void {
  const [mark, letter] = onlyAscii ? [ASCII_MARK, LETTER_OR_WIDE] : [MARK, LETTER]
  const fails = (inside = '', outside = ''): boolean =>
    mark.test(inside) && letter.test(outside) && HAS_CJK.test(inside + outside)
  const affected = texts.filter(
    ({ body }) =>
      HAS_CJK.test(body) &&
      Array.from(withoutCode(body, true).matchAll(PAIR)).some(
        ([, before, , text = '', after]) => fails(text[0], before) || fails(text.at(-1), after),
      ),
  )
  if (affected.length === 0) return
  plan.addKit('lib/emphasis.ts')
  plan.routes.imports.push("import { strictEmphasis } from './lib/emphasis.ts'")
  plan.route(
    '// Without this, emphasis also works between punctuation and Chinese, Japanese or Korean letters.',
    `site.markdown(strictEmphasis(${onlyAscii ? '{ onlyAscii: true }' : ''}), { pure: true })`,
  )
  for (const { file } of affected)
    plan.note(
      `${plan.importer.name} printed the asterisks of emphasis that touches punctuation, and they are still printed.`,
      'To have the emphasis instead, remove strictEmphasis from routes.ts.',
      file,
    )
}
