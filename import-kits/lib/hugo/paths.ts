// Hugo's ways of making a URL. Paths here have no leading slash, and no language's prefix.
import { folderOf, type Settings } from './settings.ts'

/** What a URL is made from. */
export interface Named {
  /** From `data/`, without language, extension or `/index`. */
  path: string
  title: string
  slug?: string
  /** The sections that hold it, from the top down. */
  sections: string[]
  sectionSlugs: string[]
  /** The day as it was written, at midnight UTC. */
  day?: Date
  /** Whatever `uglyUrls` says. */
  isFolder?: boolean
}

/** Spaces become a hyphen, and most punctuation goes. */
export function urlize(text: string, { keepCase, removeAccents }: Settings = {}): string {
  const plain = removeAccents ? text.normalize('NFD').replace(/\p{Mn}/gu, '') : text
  const path = plain
    .normalize()
    .replace(/%(?![\da-f]{2})|[^\p{L}\p{Nd}\p{M}\s%./_#+~@-]/giu, '')
    .trim()
    .replace(/(?<=-)\s+|\s+(?=-)/g, '')
    .replace(/\s+/g, '-')
  return keepCase ? path : path.toLowerCase()
}

function dateParts(day = new Date('0001-01-01')): Record<string, string | number> {
  const [year = '', month = '', date = ''] = day.toISOString().split(/[-T]/)
  const word = (options: Intl.DateTimeFormatOptions) => day.toLocaleString('en', { ...options, timeZone: 'UTC' })
  const yearday = (day.getTime() - Date.parse(`${year}-01-01`)) / 86_400_000 + 1
  const [monthname, weekdayname] = [word({ month: 'long' }), word({ weekday: 'long' })]
  const named = { year, month, day: date, monthname, weekday: day.getUTCDay(), weekdayname, yearday }
  // Go writes a format as the parts of Monday, 2 January 2006.
  const numbers = { 2006: year, '06': year.slice(2), '01': month, 1: Number(month), '02': date, 2: Number(date) }
  const words = { January: monthname, Jan: monthname.slice(0, 3), Monday: weekdayname, Mon: weekdayname.slice(0, 3) }
  return { ...named, ...numbers, ...words, 200601: year + month, 20060102: year + month + date }
}

function someSections(sections: string[], range = ':'): string {
  const [from, to] = range.split(':').map((it) => (it === 'last' ? sections.length - 1 : it ? Number(it) : undefined))
  return range.includes(':') ? sections.slice(from, to).join('/') : (sections[from ?? 0] ?? '')
}

function fill(pattern: string, { path, title, slug, sections, sectionSlugs, day }: Named): string {
  const name = path.replace(/.*\//, '')
  const parts: Record<string, string | number> = {
    ...(/:(?!slug|title|file|content|section)/.test(pattern) && dateParts(day)),
    section: sections[0] ?? '',
    sectionslug: sectionSlugs[0] ?? '',
    title,
    slug: slug ?? title,
    filename: name,
    contentbasename: name,
    slugorfilename: slug ?? name,
    slugorcontentbasename: slug ?? name,
  }
  return pattern.replace(/:([a-z\d]+)(?:\[(.*?)\])?/gi, (written, token, range) =>
    /^section(slug)?s$/.test(token)
      ? someSections(token === 'sections' ? sections : sectionSlugs, range)
      : String(parts[token] ?? written).trim(),
  )
}

const tidy = (path: string): string => path.replace(/(^|\/)(\.*\/)+/g, '$1').replace(/^\/|\/\.*$/g, '')

export function decoded(path: string, decode = decodeURI): string {
  try {
    return decode(path)
  } catch {
    return path
  }
}

export const isUgly = ({ sections, isFolder }: Named, { uglyUrls = false }: Settings): boolean =>
  !isFolder && (Array.isArray(uglyUrls) ? uglyUrls.includes(sections[0] ?? '') : uglyUrls)

/** Where a page is, by a permalink's pattern or else by its folder and name. */
export function pathOf(page: Named, pattern: string | undefined, settings: Settings): string {
  const plain = page.slug ? `${folderOf(page.path)}/${page.slug}` : page.path
  // Hugo reads a filled pattern as it would a query, in which a plus is a space.
  const path = tidy(
    decoded(
      urlize(
        pattern
          ? fill(pattern, page)
              .replaceAll('+', ' ')
              .replace(/ +(?=\/|$)/g, '')
          : plain,
        settings,
      ),
    ),
  )
  if (!path || (pattern && /\.html?$/.test(pattern))) return path
  return isUgly(page, settings) ? `${path}.html` : `${path}/`
}

/** Where `url` in front matter puts a page. */
export function writtenPath(url: string, page: Named, settings: Settings): string {
  const filled = url.replace(/(?<!\\):[a-z]+(\[.*?\])?/g, (token) => urlize(fill(token, page), settings))
  const path = tidy(decoded(filled.replaceAll('\\:', ':')))
  return !path || (/\.[^/]+$/.test(path) && !url.endsWith('/')) ? path : `${path}/`
}
