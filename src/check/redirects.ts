import { listSome, type Place } from '../base/errors.ts'
import { once } from '../base/lazy.ts'
import type { Page } from '../routing/page.ts'
import type { Addresses } from './addresses.ts'
import { Origins, type TracedSite } from './origins.ts'
import type { CheckProblem } from './result.ts'

/** Finds the redirects that loop or lead nowhere. One that only leads to such a redirect is not at fault itself. */
export function checkRedirects(site: TracedSite, addresses: Addresses): CheckProblem[] {
  const problems: CheckProblem[] = []
  const inReportedLoop = new Set<Page>()
  const origins = new Origins(site, addresses)
  const postsByUrl = once(() => new Map(site.content.allPosts().map((post) => [post.url, post])))
  const placeOf = (page: Page): Place => {
    const post = postsByUrl().get(page.url)
    return post ? post.placeOf('redirect_to') : origins.ofRedirect(page)
  }

  for (const page of site.table.pages) {
    const target = page.redirectTo ? addresses.targetOf(page.redirectTo, page.url) : undefined
    if (!target || inReportedLoop.has(page)) continue
    const report = (message: string, remedy: string, pages = [page]): void => {
      problems.push({ kind: 'redirect', ...placeOf(page), message, remedy, pages: pages.map(({ path }) => path) })
    }
    const chain = addresses.chainFrom(page)
    const last = chain.at(-1) as Page
    const onward = last.redirectTo ? addresses.targetOf(last.redirectTo, last.url) : undefined

    if (!addresses.outputAt(target)) {
      const meant = addresses.nearest(target)
      report(
        `The redirect from ${page.url} leads to ${page.redirectTo}, where there is nothing.`,
        meant ? `Did you mean "${meant}"?` : 'Point it at a page of the site, or remove it.',
      )
    } else if (onward && addresses.outputAt(onward) === page) {
      for (const member of chain) inReportedLoop.add(member)
      const urls = chain.map(({ url }) => url)
      const message = chain.length > 1 ? `Redirects go round in a loop: ${listSome(urls, 6)}.` : undefined
      report(message ?? `The redirect from ${page.url} leads to itself.`, 'Point it at a page of the site.', chain)
    } else if (addresses.pageLacking(target)) {
      report(
        `The redirect from ${page.url} leads to ${page.redirectTo}, and that page has no such anchor.`,
        'Correct the anchor, or leave it out.',
      )
    }
  }
  return problems
}
