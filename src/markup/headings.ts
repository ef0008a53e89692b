import type { MarkedExtension } from 'marked'
import { escapeHtml } from '../base/escape.ts'
import { lazyPackage } from '../base/lazy.ts'
import { decodeEntities } from './entities.ts'
import { textOf } from './html-outline.ts'

const slugger = lazyPackage<typeof import('github-slugger')>('github-slugger')

const BRACES = /(?<![\\${])\{:?([^{}\n]{1,500})\}$/
const ATTRIBUTE =
  /\s*(?:#([^\s"'<>]+)|\.([\p{L}_][^\s"'<>#.]*)|([a-z][\w-]*)=(?:"([^"]*)"|'([^']*)'|([^\s"']+)))\s*/giuy

/** What `{#id .class key="value"}` at the end of a heading says. Braces that name no id or class are text. */
function attributesOf(heading: string): Map<string, string> | undefined {
  const written = heading.endsWith('}') ? BRACES.exec(heading)?.[1] : undefined
  if (!written || written.replace(ATTRIBUTE, '')) return undefined
  const attributes = new Map<string, string>()
  for (const [, id, className, key, double, single, bare] of written.matchAll(ATTRIBUTE)) {
    const name = key?.toLowerCase() ?? (id ? 'id' : 'class')
    const before = name === 'class' && attributes.has(name) ? `${attributes.get(name)} ` : ''
    attributes.set(name, before + (id ?? className ?? double ?? single ?? bare))
  }
  return attributes.has('id') || attributes.has('class') ? attributes : undefined
}

/** A heading's source or its HTML, cut before the attributes if the source has some. */
export function withoutAttributes(heading: string, html = heading): string {
  return attributesOf(heading) && html.includes('{') ? html.slice(0, html.lastIndexOf('{')).trimEnd() : html
}

/** Gives the headings of each text the attributes that they ask for, and otherwise the ids that GitHub would. */
export function headings(): MarkedExtension {
  let taken: import('github-slugger').default | undefined
  const ids = () => {
    taken ??= new (slugger().default)()
    return taken
  }
  const idFor = (html: string): string => {
    const text = html.includes('<') ? textOf(html) : decodeEntities(html)
    return ids().slug(slugger().slug(text) ? text : 'section')
  }
  return {
    hooks: {
      processAllTokens(tokens) {
        taken = undefined
        for (const token of tokens) {
          const chosen = token.type === 'heading' ? attributesOf(token.text)?.get('id') : undefined
          if (chosen) ids().occurrences[chosen] = 0
        }
        return tokens
      },
    },
    renderer: {
      heading({ tokens, depth, text }) {
        const html = withoutAttributes(text, this.parser.parseInline(tokens))
        const attributes = attributesOf(text) ?? new Map<string, string>()
        let tag = `h${depth} id="${escapeHtml(attributes.get('id') ?? idFor(html))}"`
        for (const [name, value] of attributes) if (name !== 'id') tag += ` ${name}="${escapeHtml(value)}"`
        return `<${tag}>${html}</h${depth}>\n`
      },
    },
  }
}
