// What the components that were shortcodes need to know of the site.
import { escapeHtml, type Post, type Site } from 'plainsite'
import type { Page } from './content.ts'
import { goFunctions } from './go.ts'
import { linkTo, nameOf } from './places.ts'
import { at, folderOf } from './settings.ts'

const key = (path: string): string => path.toLowerCase().replaceAll(' ', '-')

/** Beside the page first, then from the top, and then by name alone. */
function find(site: Site, paths: Map<string, string>, target: string, from: Page | undefined): string | undefined {
  const wanted = target.replace(/\.(md|markdown|html?)$/, '').replace(new RegExp(`\\.${site.lang}$`, 'i'), '')
  const starts = from && !target.startsWith('/') ? [from.isBundle ? from.path : [], folderOf(from.path)].flat() : []
  const known = [...paths.keys()]
  for (const start of [...starts, '']) {
    const parts: string[] = []
    for (const part of `${start}/${wanted}`.replace(/\/_?index$/, '').split('/'))
      if (part === '..') parts.pop()
      else if (part && part !== '.') parts.push(part)
    const found = known.find((it) => key(it) === key(parts.join('/')))
    if (found !== undefined) return paths.get(found)
  }
  const name = key(nameOf(wanted.replace(/\/(_?index)?$/, '')))
  const namesake = known.find((it) => key(nameOf(it)) === name)
  return namesake && paths.get(namesake)
}

/** `paths` says where each page and list went, by its path in `data/`. It is read once all are routed. */
export function shortcodeHelpers(site: Site, pages: Page[], paths: Map<string, string>) {
  const pageOf = (post: Post) => pages.find((page) => page.post.source === post?.source)

  return {
    go: goFunctions(site),

    /** The link that `ref` and `relref` give. */
    ref(post: Post, written = '', language?: string): string {
      const [, target = '', fragment = ''] = /^([^#]*)(.*)$/s.exec(String(written).trim()) ?? []
      if (!target) return (post.url ?? '') + fragment
      const path = find(site, paths, target, pageOf(post))
      const page = language ? pages.find((it) => paths.get(it.path) === path) : undefined
      const translation = page?.post.translations?.find((it) => it.lang.code === language)
      if (translation?.url) return translation.url + fragment
      if (path !== undefined) return site.urlFor(linkTo(path)) + fragment
      site.warn(`There is no published page "${target}", so the link to it leads nowhere.`, post)
      return '#'
    },

    /** A value of the page, else of `params` in the config. */
    param(post: Post, name = ''): unknown {
      const [first = '', ...rest] = name.split('.')
      return at(pageOf(post)?.value(first), ...rest) ?? at(site.config.params, first, ...rest)
    },
  }
}

/** Leads each link that `goldmark` has marked to the page that it names. One with no text shows that page's title. */
export function linkToPages(site: Site, pages: Page[], paths: Map<string, string>): void {
  const titles = new Map(pages.map((page) => [paths.get(page.path), page.title]))
  titles.set(paths.get(''), site.config.name ?? '')
  const sources = new Map(pages.map((page) => [page.post.source, page]))
  const marked = /<a data-page="([^"#]*)([^"]*)" (href="[^"]*")>(<\/a>)?/g
  const resolve = (html: string, { item }: { item: unknown }): string =>
    html.replace(marked, (_, target, fragment, href, end) => {
      const path = find(site, paths, target, sources.get((item as Post | undefined)?.source ?? ''))
      const text = end ? escapeHtml(titles.get(path) ?? target) + end : ''
      return `<a ${path === undefined ? href : `href="${linkTo(path)}${fragment}"`}>${text}`
    })
  site.transform('**/*.html', resolve, { pure: true, inputs: [[...paths], [...titles]] })
}
