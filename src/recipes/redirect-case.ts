// Many disks cannot hold /About/ beside /about/, so a redirect from the one gets no file. A host that tells the two
// apart answers it with the 404 page, and that leads on.
import type { Post, RoutedPage, Site } from '../public/index.ts'
import { decodeUrl } from './urls.ts'

interface Fileless {
  url: string
  redirectTo: string
  /** What has the file. */
  rival: RoutedPage
  post?: Post
}

const NOT_FOUND = /(^|\/)404\.html$/
/** `paths` are in lower case. They spare most redirects a search through the routes. */
const known = new WeakMap<Site, { paths: Set<string>; fileless: Fileless[] }>()

const bare = (url: string): string => decodeUrl(url).replace(/\/(index\.html)?$/, '')

/** The redirects that have no file, for a server that can be given rules. */
export const filelessRedirects = (site: Site): Fileless[] => known.get(site)?.fileless ?? []

/** Takes a redirect over if its file would differ only in case from another, and says whether it did. */
export function redirectWithoutFile(site: Site, from: string, redirectTo: string, post?: Post): boolean {
  const { paths, fileless } = known.get(site) ?? {
    paths: new Set(site.routes.map(({ path }) => path.toLowerCase())),
    fileless: [],
  }
  known.set(site, { paths, fileless })
  const link = from.normalize().replace(/\/+/g, '/').replace(/^\//, '')
  const file = link.replace(/\/$/, '/index.html')
  const key = file.toLowerCase()
  const rival = paths.has(key) && site.routes.find(({ path }) => path.toLowerCase() === key)
  paths.add(key)
  if (!rival || rival.path === file) return false

  const url = site.urlFor('/') + link.split('/').map(encodeURIComponent).join('/')
  if (fileless.some((it) => it.url === url)) return true
  const count = fileless.push({ url, redirectTo, rival, post })
  site.afterRoutes(() => {
    if (count === fileless.length) leadOn(site, fileless)
  })
  return true
}

function leadOn(site: Site, fileless: Fileless[]): void {
  const hasPage = site.routes.some(({ path }) => NOT_FOUND.test(path))
  for (const { url, redirectTo, rival, post } of fileless) {
    const clash = `${decodeUrl(url)} differs only in case from ${decodeUrl(rival.url)}, and many disks cannot hold both.`
    const warn = (effect: string, remedy: string): void => site.warn({ message: `${clash} ${effect}`, remedy }, post)
    if (!hasPage) warn('So no redirect is written there.', 'Route a page to 404.html, which will then lead readers on.')
    else if (bare(rival.redirectTo ?? rival.url) !== bare(redirectTo))
      warn(
        `The 404 page leads on to ${decodeUrl(redirectTo)}, but a host that ignores case will not show it.`,
        'Remove the redirect, or move the other page.',
      )
  }
  const targets = JSON.stringify(fileless.map(({ url, redirectTo }) => [bare(url), redirectTo]))
  const script = String.raw`<script>{
const found = new Map(${targets.replaceAll('<', '\\u003c')}).get(decodeURIComponent(location.pathname).replace(/\/(index\.html)?$/, ''))
if (found) {
  const to = new URL(found, location)
  to.search ||= location.search
  to.hash ||= location.hash
  location.replace(to)
}
}</script>
`
  const add = (html: string): string => html.replace(/(?=<\/head>)|$/i, () => script)
  site.transform('**/404.html', add, { pure: true, inputs: [script] })
}
