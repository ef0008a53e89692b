import type { MarkedExtension } from 'marked'
import { lazyPackage, once } from '../base/lazy.ts'
import { textOf } from './html-outline.ts'

const slugger = lazyPackage<typeof import('github-slugger')>('github-slugger')
const entities = lazyPackage<typeof import('entities/decode')>('entities/decode')

/** Gives the headings of one text the ids that GitHub would. */
export function headings(): MarkedExtension {
  const ids = once(() => new (slugger().default)())
  return {
    renderer: {
      heading({ tokens, depth }) {
        const html = this.parser.parseInline(tokens)
        const text = html.includes('<') ? textOf(html) : html.includes('&') ? entities().decodeHTML(html) : html
        return `<h${depth} id="${ids().slug(slugger().slug(text) ? text : 'section')}">${html}</h${depth}>\n`
      },
    },
  }
}
