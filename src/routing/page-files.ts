import { extensionOf, nameOf, withoutExtension } from '../base/paths.ts'
import type { Chain, Engines } from '../engines/registry.ts'
import { asTemplate } from '../engines/registry.ts'
import { isTemplateModule } from '../sources/code.ts'
import { endsInExtension } from './pattern.ts'

const STATIC = /\.static(\.[^./]+)$/i

/** `file.static.md` is copied as `file.md`. */
export function staticName(path: string): string | undefined {
  return STATIC.test(path) ? path.replace(STATIC, '$1') : undefined
}

/** How a file in a mounted folder is rendered. Nothing for one that is only copied or compiled. */
export function pageChain(engines: Engines, file: string, hasFrontMatter: () => boolean): Chain | undefined {
  const name = nameOf(file)
  if (staticName(name)) return undefined
  const extension = extensionOf(name)
  if (/^(html?|xml)$/.test(extension)) {
    const rest = extension === 'xml' ? name : withoutExtension(name)
    return hasFrontMatter() ? { extensions: [asTemplate(extension)], rest } : undefined
  }

  const isModule = isTemplateModule(file) && engines.isModule(extension)
  const chain = engines.chainOf(isModule ? withoutExtension(name) : name)
  const extensions = [...(isModule ? [asTemplate(extension)] : []), ...chain.extensions]
  if (extensions.length === 0) return undefined
  // `style.scss.eta` is a template, and then a stylesheet.
  const inner = extensionOf(chain.rest)
  const asset =
    extensions.every((it) => engines.get(it)?.kind === 'template' && !engines.coreFormat(it)) && engines.get(inner)
  if (asset && asset.kind === 'asset') {
    return { extensions: [...extensions, inner], rest: `${withoutExtension(chain.rest)}.${asset.output}` }
  }
  return { extensions, rest: chain.rest.replace(/\.html?$/i, '') }
}

/** Whether a chain ends in HTML, rather than in what the rest of the name says, as `feed.xml.eta` does. */
export function makesHtml(engines: Engines, { extensions, rest }: Chain): boolean {
  const last = extensions.at(-1) ?? ''
  const isMarkup = engines.coreFormat(last) !== undefined || engines.get(last)?.kind === 'markup'
  return isMarkup || /^html?$/.test(last.replace(asTemplate(''), '')) || !endsInExtension(rest)
}
