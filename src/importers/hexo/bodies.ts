// How the text of posts and pages was read, and what the report says of it.
import { withoutCode } from '../../render/literal-code.ts'
import { MARKDOWN } from '../carry.ts'
import type { Document } from '../document.ts'
import { keepPrintedAsterisks } from '../emphasis.ts'
import { routeMaths, switchesOnMaths } from '../maths.ts'
import type { Plan } from '../plan.ts'
import type { HexoConfig } from './config.ts'
import { themeSettings } from './theme.ts'

/** Those that import-kits/lib/hexo defines. */
export const KNOWN_TAGS =
  `raw verbatim comment blockquote quote pullquote codeblock code include_code include-code img image link a anchor
  post_path post_link asset_path asset_link asset_img asset_image url_for full_url_for iframe jsfiddle gist youtube vimeo
  note subnote tabs subtabs subsubtabs fold folding hideToggle button btn centerquote cq label mermaid
  timeline timenode span p checkbox radio`.split(/\s+/)

const LITERAL = /\{%-?\s*(raw|verbatim|code|codeblock|mermaid)\b[\s\S]*?\{%-?\s*end\1\s*-?%\}/g

export function noteBody(plan: Plan, { path, body, fields }: Document, file: string): void {
  const prose = withoutCode(body, MARKDOWN.test(path)).replace(LITERAL, '')
  const template = fields.disableNunjucks === true ? '' : prose
  const names = new Set(Array.from(template.matchAll(/\{%-?\s*(?!end)([a-z_][\w-]*)/gi), (it) => it[1] as string))
  for (const name of names)
    if (!KNOWN_TAGS.includes(name))
      plan.note(
        `The tag {% ${name} %} is not known, so only its content is shown.`,
        'Write it in _src/extensions/hexo.ts.',
        file,
      )
  if (/\{\{.*\}\}/.test(template.replace(/\$\$[^$]+\$\$|\$.+?\$/g, '')))
    plan.note('Hexo worked out what stands between {{ and }}. It is now shown as written.', 'Write its value.', file)
  if (names.has('mermaid') || /^\s*```\s*mermaid/m.test(body))
    plan.note('Diagrams are shown as their source.', "Load Mermaid's script in _src/templates/base.html.", file)
  for (const key of ['photos', 'link'].filter((it) => String(fields[it] ?? '')))
    plan.note(`The old theme may have shown "${key}", and the new one does not.`, 'Print it in post.html.', file)
}

export function describeMarkdown(plan: Plan, config: HexoConfig, texts: (Document & { file: string })[]): void {
  const { markedVersion: version = 0, hasMathsPlugin } = config
  // Version 3 took up CommonMark's rule for emphasis, and version 7 its idea of punctuation.
  if (version >= 3 || config.uses(/renderer-markdown-it/))
    keepPrintedAsterisks(plan, texts, version >= 3 && version < 7)

  const settings = [config.fields, ...themeSettings(plan, config), ...texts.map((it) => it.fields)]
  const isOn = hasMathsPlugin || config.uses(/math|katex/) || settings.some((it) => switchesOnMaths(it))
  const written = texts.filter(({ body }) => /\$\$[^$]+\$\$|\$[^$\n]*[\\^_][^$\n]*\$/.test(withoutCode(body, true)))
  const kept = hasMathsPlugin || config.uses(/renderer-pandoc/) ? ['$', '$$', ''] : []
  if (isOn && written.length) routeMaths(plan, texts, { kept, dollars: true })
  else
    for (const { file } of written.filter(({ body }) => /\$\$[^$]+\$\$/.test(withoutCode(body, true))))
      plan.note('Formulas are shown as their TeX.', 'To set them, add to routes.ts: site.math({ dollars: true })', file)
}
