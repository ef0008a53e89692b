// Old sites had their formulas set by a script. `site.math()` takes over if it reads all of them as that script did.
import { looseKey } from '../base/names.ts'
import { isPlainObject } from '../base/values.ts'
import { nextFormula, replaceFormulas } from '../markup/formulas.ts'
import { Converter } from '../markup/markdown.ts'
import { withoutCode } from '../render/literal-code.ts'
import { MARKDOWN } from './carry.ts'
import { attempt } from './document.ts'
import type { Plan } from './plan.ts'

export interface OldMaths {
  /** The openings of the formulas that Markdown left alone. It took the backslash off each mark in any other. */
  kept: string[]
  /** Whether `$x$` was a formula. */
  dollars: boolean
}

/** What was written so that Markdown would leave TeX behind. */
const ESCAPED = /\\\\[\\{},;]|\\[_*]/
/** What only a script takes for a formula, such as `$ x_1 $`. */
const LEFT_OVER = /\$\$|\\begin\{|\\\\[([].*\\\\[)\]]/
const LEFT_IN_DOLLARS = /(?<!\\)\$[^$\n]*(?:[\\^_=][^$\n]*|(?<=\$ \w) )\$/
const ENCLOSED = /\{\{<\s*([\w-]+).*?\{\{<\s*\/\s*\1|\{%-?\s*(raw|math\w*|katex)\b.*?\{%-?\s*end\2/gs

/** Whether some setting, at any depth, switches formulas on. Each theme has its own name for that. */
export function switchesOnMaths(fields: unknown, name = /^(enable)?(math|mathjax|katex|latex)$/): boolean {
  return Object.entries(isPlainObject(fields) ? fields : {}).some(([key, it]) =>
    name.test(looseKey(key)) ? String(it) === 'true' || switchesOnMaths(it, /^enabled?$/) : switchesOnMaths(it, name),
  )
}

function whyNotSet(file: string, body: string, { kept, dollars }: OldMaths): string | undefined {
  const math = { dollars, macros: {} }
  const prose = withoutCode(body, true)
  const verbatim = MARKDOWN.test(file) ? (prose.match(ENCLOSED) ?? []) : [prose]
  if (verbatim.some((it) => nextFormula(it, math, 0))) return 'is outside Markdown'
  let [isEscaped, count] = [false, 0]
  const rest = replaceFormulas(prose, math, ({ raw }) => {
    const opening = /^(\$\$?|\\[[(]|)/.exec(raw)?.[0] ?? ''
    isEscaped ||= !kept.includes(opening) && (ESCAPED.test(raw) || opening.startsWith('\\'))
    count++
    return ' '
  })
  if (isEscaped) return 'has backslashes that were for Markdown'
  if (LEFT_OVER.test(rest) || (dollars && LEFT_IN_DOLLARS.test(rest))) return 'is marked in a way that it does not read'
  const converter = new Converter({ smart: false, math, highlight: () => ({ html: '' }) })
  return count && attempt(() => converter.convert(body, 'markdown')).problem ? 'is beyond KaTeX' : undefined
}

/** Adds the route's lines, and says whether formulas are left to a script. */
export function routeMaths(plan: Plan, texts: { file: string; body: string }[], old: OldMaths): boolean {
  const line = `site.math(${old.dollars ? '{ dollars: true }' : ''})`
  const obstacles = texts.flatMap(({ file, body }) => {
    const reason = /[$\\]/.test(body) && whyNotSet(file, body, old)
    return reason ? { file, reason } : []
  })
  if (obstacles.length === 0) {
    plan.route(line)
    return false
  }
  plan.addKit('lib/mathjax.ts')
  plan.routes.imports.push("import { mathJax } from './lib/mathjax.ts'")
  plan.route(`// To set formulas as the site is built, write instead: ${line}`, 'mathJax(site)')
  for (const { file, reason } of obstacles)
    plan.note(
      'Formulas are set in the browser, by MathJax from a CDN, since site.math() would get some wrong.',
      `One here ${reason}. Once all are mended, routes.ts says how to do without the script.`,
      file,
    )
  return true
}
