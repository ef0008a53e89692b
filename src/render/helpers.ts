import type { Linkable, Site, SiteDate } from '../api/index.ts'
import { xmlschema, ZonedDate } from '../base/date.ts'
import { styledDate } from '../base/date-styles.ts'
import { fault } from '../base/errors.ts'
import { escapeHtml, escapeXml, htmlAttributes, printed } from '../base/escape.ts'
import { slugify } from '../base/names.ts'
import { DATE_REMEDY, parseDate } from '../base/parse-date.ts'
import type { PlainObject } from '../base/values.ts'
import { zonedOf } from '../base/written-date.ts'
import { type QuotationMarks, smarten } from '../markup/smart.ts'

export interface HelpersContext {
  site: Site
  markdown(text: string): string
  digestOf(asset: string): string
  timezone(): string
  /** Those of the page's language, unless they are the English ones. */
  quotes(): QuotationMarks | undefined
  /** Makes the page depend on the version of Node's data about languages. */
  noteIntl(): void
}

/** The helpers that every site has. One of the site's own with the same name wins. */
export function builtInHelpers({ site, markdown, digestOf, timezone, noteIntl, quotes }: HelpersContext): PlainObject {
  const asDate = (value: unknown): SiteDate => {
    if (value instanceof ZonedDate) return value
    if (value instanceof Date) return zonedOf(value)
    const parsed = parseDate(String(value), timezone())
    if (!parsed) throw fault(`"${value}" is not a date.`, DATE_REMEDY)
    return new ZonedDate(parsed)
  }
  // A path from the root, or on another host, need not be an asset.
  const assetUrl = (path: string): string => (/^(\/|[a-z]+:)/i.test(path) ? site.urlFor(path) : site.asset(path))

  return Object.assign(Object.create(null), {
    markdown: (text: unknown) => markdown(printed(text)),
    smarty: (text: unknown) =>
      smarten(printed(text).replace(/&/g, '&amp;').replace(/</g, '&lt;'), quotes())
        .replace(/&lt;/g, '<')
        .replace(/&amp;/g, '&'),
    xmlschema: (date: unknown) => (date === undefined || date === null ? '' : xmlschema(asDate(date))),
    formatDate(date: unknown, style: unknown = 'long') {
      if (date === undefined || date === null) return ''
      noteIntl()
      return styledDate(asDate(date), site.lang.code, style)
    },
    escapeXml: (text: unknown) => escapeXml(printed(text)),
    slugify: (text: unknown) => slugify(printed(text)),
    fileDigest: digestOf,
    linkTo(target: Linkable, text?: unknown, more?: PlainObject) {
      const named = typeof target === 'string' ? (site.data.find(target) ?? target) : target
      const label = text ?? (named as PlainObject).title ?? (named as PlainObject).number ?? named
      return `<a${htmlAttributes({ href: site.urlFor(target), ...more })}>${escapeHtml(printed(label))}</a>`
    },
    stylesheetTag: (path: string, more?: PlainObject) =>
      `<link${htmlAttributes({ rel: 'stylesheet', href: assetUrl(path), ...more })}>`,
    javascriptTag: (path: string, more?: PlainObject) =>
      `<script${htmlAttributes({ src: assetUrl(path), ...more })}></script>`,
  })
}
