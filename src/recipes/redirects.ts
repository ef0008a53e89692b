import {
  checkOptions,
  escapeHtml,
  type Linkable,
  type Post,
  type RedirectsOptions,
  type RoutedPage,
  type Site,
  SiteError,
} from '../public/index.ts'
import { fault } from './faults.ts'
import { filelessRedirects, redirectWithoutFile } from './redirect-case.ts'
import { cloudflareRules, netlifyRules, nginxMap, type Rules, type Wildcard } from './redirect-rules.ts'
import { decodeUrl, isExternal, isHtmlFile } from './urls.ts'

/** Runs a function, and puts its faults where the redirect was written. */
type Blame = (run: () => unknown) => void

interface Redirect {
  to: Linkable
  blame: Blame
  /** The post whose old URL this is. */
  post?: Post
}

/** A refresh drops the query and the fragment. This runs before it, and carries them over. */
const KEEP_SUFFIX = `const to = new URL(document.links[0].href)
to.search = [to.search, location.search].map((it) => it.slice(1)).filter(Boolean).join('&')
to.hash = to.hash || location.hash
location.replace(to)`

/** The target is resolved after the routes, so the order of calls does not matter. */
export function addRedirect(site: Site, from: string, to: Linkable): void {
  // Made now, so that a fault found later can still name this line of routes.ts.
  const origin = new Error()
  const blame = blaming((error) => Object.assign(error, { stack: origin.stack }))
  site.afterRoutes(() => blame(() => routeFrom(site, from, { to, blame })))
}

function blaming(place: (error: SiteError) => SiteError): Blame {
  return (run) => {
    try {
      run()
    } catch (error) {
      throw error instanceof SiteError ? place(error) : error
    }
  }
}

export function addRedirects(site: Site, options: RedirectsOptions = {}): void {
  checkOptions('site.redirects', options, ['netlify', 'cloudflare', 'nginx'])
  const { netlify, cloudflare, nginx } = options
  if (netlify && cloudflare)
    throw fault(
      'Netlify and Cloudflare both read _redirects, each in its own way.',
      'Choose the one that hosts the site.',
    )
  /** The paths that aliases with a final `*` start with. */
  const prefixes: string[] = []
  site.afterRoutes(() => {
    for (const page of site.routes) {
      const post = page.item as Post | undefined
      if (post?.source !== undefined && post.meta !== undefined && post.url === page.url)
        prefixes.push(...followKeys(site, post, page))
    }
  })
  const list = (path: string, write: Rules): void =>
    site.route({ urlPattern: () => path, template: () => write(site.routes, wildcardsFor(site, prefixes)) })
  if (netlify) list('_redirects', netlifyRules)
  if (cloudflare) list('_redirects', cloudflareRules)
  // Only nginx is sure to tell a rule for /About/ from the page /about/.
  const withFileless: Rules = (pages, wildcards) => nginxMap([...pages, ...filelessRedirects(site)], wildcards)
  if (nginx) list(nginx === true ? 'redirects.map' : nginx, withFileless)
}

/** Gives the prefixes among the post's aliases. */
function followKeys(site: Site, post: Post, page: RoutedPage): string[] {
  const blameOf = (key: string): Blame =>
    blaming(({ problems }) => new SiteError(problems.map((problem) => ({ ...site.placeOf(post, key), ...problem }))))
  const [elsewhere] = pathsIn(post.redirectTo)
  if (elsewhere) {
    const blame = blameOf('redirect_to')
    blame(() => route(site, page.path, 'replace', { to: elsewhere, blame }))
  }
  return ['aliases', 'redirect_from'].flatMap((key) =>
    aliasesIn(post[key]).flatMap((alias) => {
      blameOf(key)(() => routeFrom(site, alias, { to: elsewhere ?? post, blame: blameOf('redirect_to'), post }))
      return alias.endsWith('*') ? alias.slice(0, -1) : []
    }),
  )
}

/** A prefix that a real page starts with gets no rule, since a server would send that page's readers away too. */
function wildcardsFor(site: Site, prefixes: string[]): Wildcard[] {
  const { routes } = site
  // The first rule that matches wins, so the longest prefix comes first.
  return prefixes
    .toSorted((a, b) => b.length - a.length)
    .flatMap((written) => {
      const path = decodeUrl(written).replace(/^\//, '')
      const matching = routes.filter((page) => page.path.startsWith(path))
      const own = matching.find((page) => [path, `${path.replace(/\/$/, '')}/index.html`].includes(page.path))
      if (!own?.redirectTo || matching.some((page) => !page.redirectTo)) return []
      return { prefix: path.endsWith('/') ? own.url : own.url.replace(/\/$/, ''), redirectTo: own.redirectTo }
    })
}

function routeFrom(site: Site, from: string, redirect: Redirect): void {
  if (isExternal(from))
    throw fault(`A redirect cannot start at "${from}".`, 'Give a path on this site, such as /old/page/.')
  if (from.includes('?')) {
    site.warn(
      `No redirect was written for "${from}": files cannot tell queries apart. Add a rule to the server.`,
      redirect.post,
    )
    return
  }
  const path = decodeUrl(from.replace(/#.*|\*$/s, ''))
  if (/(^|\/)\.\.(\/|$)|\/\.(\/|$)|[\\\p{Cc}]/u.test(path)) {
    const message = `The URL ${JSON.stringify(path)} would lead out of the output folder, or is no file name.`
    throw fault(message, 'Write it without "..", "\\" or control characters.')
  }
  // A folder with an index is the one form that every host serves without an extension.
  route(site, /\.[a-z][a-z\d]*$/i.test(path) ? path : `${path}/`, 'warn', redirect)
}

function route(site: Site, path: string, ifTaken: 'warn' | 'replace', { to, blame, post }: Redirect): void {
  const url = site.urlFor(to)
  if (isExternal(url) && !/^(https?:)?\/\//i.test(url))
    throw fault(`A redirect cannot lead to "${url}".`, 'Give a path, or an address that starts with https://.')
  const redirectTo = url.replace(/[^!#-&(-;=?-[\]_a-z~]/gu, (mark) => (mark === "'" ? '%27' : encodeURIComponent(mark)))
  const template = (): string => {
    // Only now are all routes there, so that a name which leads nowhere is a fault.
    blame(() => site.urlFor(to))
    return redirectPage(site, site.urlFor(redirectTo), site.absoluteUrl(redirectTo))
  }
  if (ifTaken === 'warn' && redirectWithoutFile(site, path, redirectTo, post)) {
    site.afterRoutes(() => blame(() => site.urlFor(to)))
    return
  }
  const contentType = isHtmlFile(path) || path.endsWith('/') ? undefined : 'text/html'
  site.route({ urlPattern: () => path, data: post, template, redirectTo, ifTaken, contentType })
}

/** Any other kind of value is another tool's, and reading the post has warned of it. */
function pathsIn(value: unknown): string[] {
  return [value].flat(2).flatMap((it) => (typeof it === 'string' || typeof it === 'number' ? String(it) : []))
}

/** A list, or one text in which spaces or commas separate the paths and `+` is a space. `/a,b/` is one path. */
function aliasesIn(value: unknown): string[] {
  if (Array.isArray(value)) return pathsIn(value)
  return pathsIn(value)
    .flatMap((text) => text.split(/\s+/))
    .flatMap((word) => word.split(word.startsWith('/') ? /,(?=\/|$)/ : ','))
    .filter(Boolean)
    .map((alias) => alias.replaceAll('+', ' '))
}

function redirectPage({ lang, t }: Site, link: string, canonical: string): string {
  const title = escapeHtml(t('redirect.title'))
  const text = escapeHtml(t('redirect.text')).replace(
    '{link}',
    () => `<a href="${escapeHtml(link)}">${escapeHtml(canonical)}</a>`,
  )
  return `<!doctype html>
<html lang="${lang.code}"${lang.dir === 'rtl' ? ' dir="rtl"' : ''}>
<meta charset="utf-8">
<title>${title}</title>
<link rel="canonical" href="${escapeHtml(canonical)}">
<meta http-equiv="refresh" content="0; url=${escapeHtml(link)}">
<main><h1>${title}</h1><p>${text}</p></main>
<script>
${KEEP_SUFFIX}
</script>
</html>
`
}
