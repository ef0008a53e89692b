import type { Handler } from 'htmlparser2'
import { escapeHtml } from '../../public/index.ts'
import { entities, htmlparser2 } from './libraries.ts'

export type Attributes = Record<string, string | number | undefined>

export interface ImageTag {
  /** By their names in lower case, and without entities. */
  attributes: Record<string, string | undefined>
  isFirst: boolean
  isInPicture: boolean
}

export interface Change {
  /** Any `src` replaces the author's. The rest are added where the author has none of that name. */
  attributes: Attributes
  /** Makes the tag a `<picture>`, with a `<source>` for each. */
  sources?: Attributes[]
}

export const hasImages = (html: string): boolean => /<img\s/i.test(html)

const written = (attributes: [string, Attributes[string]][]): string =>
  attributes
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => (value === '' ? ` ${name}` : ` ${name}="${escapeHtml(String(value))}"`))
    .join('')

/** Changes each `<img>` that a browser would see as one. Every other byte stays as it is. */
export function changeImages(html: string, change: (tag: ImageTag) => Change | undefined): string {
  const lastImage = [...html.matchAll(/<img\s/gi)].at(-1)?.index
  if (lastImage === undefined) return html
  let result = ''
  let copied = 0
  let seen = 0
  let pictures = 0
  let src: [start: number, end: number] | undefined
  let tagStart = 0
  let attributesEnd = 0
  const replace = (start: number, end: number, text: string): void => {
    result += html.slice(copied, start) + text
    copied = end
  }

  const handlers: Partial<Handler> = {
    onopentagname() {
      if (parser.startIndex > lastImage) parser.pause()
      tagStart = html.lastIndexOf('<', parser.endIndex - 1)
      src = undefined
    },
    onattribute(name) {
      attributesEnd = parser.endIndex
      if (name === 'src') src ??= [parser.startIndex, parser.endIndex]
    },
    onopentag(name, attributes) {
      if (name === 'picture') pictures++
      if (name !== 'img' || !src) return
      for (const [key, value] of Object.entries(attributes)) attributes[key] = entities().decodeHTMLAttribute(value)
      const changed = change({ attributes, isFirst: seen++ === 0, isInPicture: pictures > 0 })
      if (!changed) return
      const { src: url, ...more } = changed.attributes
      const sources = changed.sources?.map((source) => `<source${written(Object.entries(source))}>`).join('')
      if (sources) replace(tagStart, tagStart, `<picture>${sources}`)
      if (url !== undefined) replace(...src, written([['src', url]]).trimStart())
      replace(attributesEnd, attributesEnd, written(Object.entries(more).filter(([key]) => !(key in attributes))))
      if (sources) replace(parser.endIndex + 1, parser.endIndex + 1, '</picture>')
    },
    onclosetag(name) {
      if (name === 'picture') pictures--
    },
  }
  // Looking for entities would slow the parser at every letter.
  const parser = new (htmlparser2().Parser)(handlers, { decodeEntities: false })
  parser.end(html)
  return result + html.slice(copied)
}
