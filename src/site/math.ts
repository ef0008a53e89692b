import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import type { MathOptions, Site } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { loadPackage, once } from '../base/lazy.ts'
import { nameOf } from '../base/paths.ts'
import { checkOptions } from '../base/suggest.ts'
import { isPlainObject } from '../base/values.ts'
import { hasSetFormulas } from '../markup/katex-html.ts'
import type { Markup } from '../markup/markup.ts'
import type { DerivedFiles } from '../render/derived.ts'

const STYLESHEET = 'katex.css'
/** Every browser reads the first of the three formats that KaTeX offers. */
const FONT_SOURCES = /url\(fonts\/([\w-]+\.woff2)\)[^;}]*/g
/** A long formula would otherwise widen the page on a phone. */
const SCROLLING = '.katex-display{overflow:auto hidden;padding-block:.25em}'

const katexFile = (path: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(`katex/dist/${path}`))
const katexCss = once(() => katexFile('katex.min.css').toString())

/** Has formulas set, and links each page that shows one to the stylesheet, which is published only then. */
export function addMath(site: Site, markup: Markup, derived: DerivedFiles, options: MathOptions = {}): void {
  checkOptions('site.math', options, ['dollars', 'macros'])
  markup.choose({ math: { dollars: options.dollars === true, macros: checkedMacros(options.macros ?? {}) } })

  const version = loadPackage<{ version: string }>('katex/package.json').version + SCROLLING
  const publish = derived.addWithoutSource({ name: 'KaTeX', version }, (name, fonts: Record<string, string>) =>
    name === STYLESHEET
      ? katexCss().replace(FONT_SOURCES, (_, font: string) => `url(${fonts[font]}) format("woff2")`) + SCROLLING
      : katexFile(`fonts/${name}`),
  )
  const linkStylesheet = (html: string): string => {
    if (!hasSetFormulas(html)) return html
    // They lie in one folder, so the stylesheet is the same under any base path.
    const fonts = Array.from(katexCss().matchAll(FONT_SOURCES), ([, font = '']) => [font, nameOf(publish(font, {}))])
    const link = `<link rel="stylesheet" href="${publish(STYLESHEET, Object.fromEntries(fonts))}">`
    if (html.includes(link)) return html
    const at = html.search(/<\/head\s*>|<body\b/i)
    return at < 0 ? html + link : html.slice(0, at) + link + html.slice(at)
  }
  site.transform('**/*.{html,htm}', linkStylesheet, { pure: true })
}

function checkedMacros(macros: unknown): Record<string, string> {
  if (!isPlainObject(macros) || Object.values(macros).some((it) => typeof it !== 'string'))
    throw fault('The macros of site.math must each be some TeX.', "Write: macros: { '\\\\R': '\\\\mathbb{R}' }")
  // MathJax names its macros with no backslash, and JavaScript drops a single one.
  const named = Object.entries(macros).map(([name, tex]) => [name.replace(/^(?=[a-z]+$)/i, '\\'), tex as string])
  return Object.fromEntries(named)
}
