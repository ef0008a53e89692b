// A page's dates, from the keys that Hugo's config named.
import type { Settings } from './settings.ts'

type Dates = NonNullable<Settings['dates']>

/** plainsite itself holds a post back until its `date`. */
const USUAL: Required<Dates> = {
  date: ['date', 'publishDate', 'lastmod'],
  publishdate: ['publishDate', 'pubDate', 'published'],
  expirydate: ['expiryDate', 'unpublishDate'],
}
const DATED_NAME = /(?:^|\/)(\d{4}-\d\d-\d\d)(?:[^/]\d\d-\d\d-\d\d)?[ _-]*([^/]*?)[ _-]*$/

const timeOf = (written: string): number =>
  Date.parse(/:\d\d(\.\d+)?$/.test(written) && !/[+-]\d\d:\d\d$/.test(written) ? `${written}Z` : written)

/** The first date that the page has, as written. One from its name comes with the rest of that as a slug. */
export function findDate(
  name: keyof Dates,
  { path, value }: { path: string; value(key: string): unknown },
  { dates }: Settings,
): { written: string; time: number; slug?: string } | undefined {
  for (const key of dates?.[name] ?? USUAL[name]) {
    const [, written = '', slug] = key === ':filename' ? (DATED_NAME.exec(path) ?? []) : ['', String(value(key) ?? '')]
    if (timeOf(written)) return { written, time: timeOf(written), slug: slug || undefined }
  }
  return undefined
}
