import { endOfElement } from './html-prose.ts'

/** KaTeX writes each formula three times: as MathML, as TeX within that, and as spans that its stylesheet arranges. */
const OPENING = '<span class="katex">'
const MATHML = /<math\b[\s\S]*<\/math>/
const TEX = /<annotation encoding="application\/x-tex">([^<]*)<\/annotation>/

export const hasSetFormulas = (html: string): boolean => html.includes(OPENING)

function replaceEach(html: string, replace: (formula: string) => string | undefined): string {
  let result = ''
  let copied = 0
  for (let start = html.indexOf(OPENING); start >= 0; start = html.indexOf(OPENING, copied)) {
    const end = endOfElement(html, 'span', start + OPENING.length)
    const formula = html.slice(start, end)
    result += html.slice(copied, start) + (replace(formula) ?? formula)
    copied = end
  }
  return result + html.slice(copied)
}

/** For plain text. The TeX keeps its meaning there, where the symbols alone would turn 10^6 into 106. */
export const withFormulasAsTex = (html: string): string =>
  replaceEach(html, (formula) => TEX.exec(formula)?.[1]?.trim())

/** For feeds, whose readers load no stylesheet. */
export function withFormulasAsMathml(html: string): string {
  return replaceEach(html, (formula) => {
    const tex = TEX.exec(formula)
    return tex ? MATHML.exec(formula)?.[0].replace(tex[0], '') : undefined
  })
}
