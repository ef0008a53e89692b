import type { ImageFormat, ImagesOptions, Site, SiteFile } from '../../public/index.ts'
import { encodingOf } from './encode.ts'
import type { Picture, Size } from './measure.ts'
import { type Resizer, resizerOf, scaled } from './resizer.ts'
import { type Attributes, type Change, changeImages, type ImageTag } from './tags.ts'

export type Settings = Required<ImagesOptions>

interface Found {
  file: SiteFile
  picture: Picture
  /** From small to large. */
  sizes: Size[]
  largest: Size
}

/** A map's areas are in the original's pixels, and a script that swaps `src` would be overruled by a `srcset`. */
const PLAIN = /^(data-(plain|src|srcset|original|lazy(-src)?)|usemap|ismap)$/
/** Marks the images whose height we wrote. */
const SIZED = 'data-sized'
/** A height in pixels would distort an image that the site narrows. In the first layer, this yields to every other rule. */
const STYLE = `<style>@layer{img[${SIZED}]{max-width:100%;height:auto}}</style>`
const PLACE_FOR_STYLE =
  /<!--.*?-->|<(script|noscript|title)\b.*?<\/\1>|(?<place><link\b|<style\b|<\/head>|<body\b|<img\b)/gis

/** Rewrites the `<img>` tags that show the site's own files. */
export class Responsive {
  readonly #site: Site
  readonly #settings: Settings
  readonly #resizer: Resizer

  constructor(site: Site, settings: Settings) {
    this.#site = site
    this.#settings = settings
    this.#resizer = resizerOf(site)
  }

  page(html: string): string {
    const changed = changeImages(html, (tag) => this.#forPage(tag))
    return changed !== html && changed.includes(` ${SIZED}`) ? withStyle(changed) : changed
  }

  /** Feed readers drop `srcset` and styles, and have no address to resolve a link against. */
  feedEntry(html: string): string {
    return changeImages(html, (tag) => {
      const found = this.#find(tag)
      if (!found?.picture.isResizable) return undefined
      const url = this.#resizer.resize(found.file, found.picture, found.largest, this.#fallback)
      return { attributes: { src: this.#site.absoluteUrl(url) } }
    })
  }

  get #fallback(): ImageFormat {
    return this.#settings.formats.at(-1) as ImageFormat
  }

  #find({ attributes }: ImageTag): Found | undefined {
    const isPlain = Object.keys(attributes).some((name) => PLAIN.test(name))
    const file = isPlain ? undefined : this.#site.fileAt(attributes.src)
    const picture = file && this.#resizer.measure(file)
    if (!picture) return undefined
    const widths = new Set(this.#settings.widths.map((width) => Math.min(width, picture.width)))
    const sizes = picture.isResizable
      ? Array.from(widths, (width) => scaled(picture, width / picture.width))
      : [picture]
    return { file, picture, sizes, largest: sizes.at(-1) as Size }
  }

  #forPage(tag: ImageTag): Change | undefined {
    const found = this.#find(tag)
    if (!found) return undefined
    const { file, picture, largest } = found
    const { attributes: own } = tag
    const loading = tag.isFirst || own.fetchpriority === 'high' ? undefined : 'lazy'
    // The author's own `sizes` sets the width of an image whose `srcset` has widths.
    if (/\dw\b/.test(own.srcset ?? '')) return { attributes: { loading } }
    if (!picture.isResizable || 'srcset' in own) return { attributes: { ...dimensions(own, picture), loading } }

    const box = dimensions(own, largest)
    // Where a stylesheet says `width: auto`, `sizes` sets the width, and an icon would fill the column.
    const small = this.#settings.widths.every((width) => width > picture.width) ? picture.width : undefined
    const shown = (('width' in own || 'height' in own) && Number(box.width)) || small
    const sizes = own.sizes ?? (shown ? `(max-width: ${shown}px) 100vw, ${shown}px` : this.#settings.sizes)
    const urlOf = (size: Size, format: ImageFormat): string => this.#resizer.resize(file, picture, size, format)
    const srcsetOf = (format: ImageFormat): string =>
      found.sizes.map((size) => `${urlOf(size, format)} ${size.width}w`).join(', ')
    const sources = (tag.isInPicture ? [] : this.#settings.formats.slice(0, -1))
      .filter((format) => encodingOf(picture, largest, format).format === format)
      .map((format) => ({ type: `image/${format}`, srcset: srcsetOf(format), sizes }))
    // Stylesheets select images by a fragment, as in `photo.jpg#left`.
    const src = urlOf(largest, this.#fallback) + (/#.*/.exec(own.src ?? '')?.[0] ?? '')
    return { attributes: { src, srcset: srcsetOf(this.#fallback), sizes, ...box, loading }, sources }
  }
}

/** The width and height that keep the image's shape beside whatever the author wrote. */
function dimensions(own: ImageTag['attributes'], size: Size): Attributes {
  const [width, height] = [own.width, own.height].map((it) => Number(it?.replace(/px$/, '')))
  if (width && height) return { width, height }
  if (height && !('width' in own)) return { ...scaled(size, height / size.height) }
  const hasHeight = 'height' in own || /(^|[;\s])(max-)?height\s*:(?!\s*auto)/i.test(own.style ?? '')
  if (hasHeight || ('width' in own && !width)) return {}
  return { ...scaled(size, width ? width / size.width : 1), [SIZED]: '' }
}

/** Puts the style before any other. A part of a page, which has no head, gets none. */
function withStyle(html: string): string {
  if (html.includes(STYLE) || !/<(!doctype|html|head)\b/i.test(html)) return html
  for (const { index, groups } of html.matchAll(PLACE_FOR_STYLE))
    if (groups?.place) return html.slice(0, index) + STYLE + html.slice(index)
  return html
}
