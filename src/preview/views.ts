import type { SiteError } from '../base/errors.ts'
import { barePage } from './decorate.ts'
import type { LiveSite } from './live-site.ts'
import type { Answer, Content, Outputs } from './outputs.ts'

/** What the preview shows at a path: an answer, with a page to show where there is none. */
export type View = Exclude<Answer, { kind: 'missing' }> | { kind: 'missing'; page: Content }

/** The version of a resource that is not there, which is the same however the 404 page changes. */
export const MISSING = 'missing'
export const FAILED = 'failed'

const MOST_REDIRECTS = 10

export function viewAt(site: LiveSite, path: string): Promise<View | SiteError> {
  return site.use(async (outputs): Promise<View> => {
    const answer = await outputs.answer(path)
    if (answer.kind !== 'missing') return answer
    const { home } = outputs
    if (path === '/' && home !== '/') return { kind: 'redirect', status: 302, location: home }
    const page =
      (await outputs.pageFor(404, path)) ?? barePage('Not found', '<p>"plainsite routes" lists every URL.</p>')
    return { kind: 'missing', page }
  })
}

export function versionOf(view: View): string {
  if (view.kind === 'content') return view.version
  return view.kind === 'missing' ? `${MISSING}-${view.page.version}` : view.location
}

/** The version that a browser would end up with if a page loaded a path. Nothing if that leads off the site. */
export function resourceAt(
  site: LiveSite,
  path: string,
): Promise<{ version: string; isStyle: boolean } | undefined | SiteError> {
  return site.use(async (outputs) => {
    const answer = await follow(outputs, path)
    if (answer?.kind === 'content') return { version: answer.version, isStyle: answer.type.startsWith('text/css') }
    return answer && { version: MISSING, isStyle: path.endsWith('.css') }
  })
}

async function follow(outputs: Outputs, start: string): Promise<Answer | undefined> {
  let url: URL | null = URL.parse(`http://site${start}`)
  for (let count = 0; url?.host === 'site' && count < MOST_REDIRECTS; count++) {
    const answer = await outputs.answer(url.pathname)
    if (answer.kind !== 'redirect') return answer
    url = URL.parse(answer.location, url.href)
  }
  return undefined
}
