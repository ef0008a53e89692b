import type { IncomingMessage, ServerResponse } from 'node:http'
import { SiteError } from '../base/errors.ts'
import type { LiveSite } from './live-site.ts'
import type { Answer, Content } from './outputs.ts'
import { sendStatus } from './send.ts'

export const isRead = ({ method }: IncomingMessage): boolean => method === 'GET' || method === 'HEAD'

/** Whether a browser was told to load something again. */
export const isReload = ({ headers }: IncomingMessage): boolean =>
  /no-cache|max-age=0/.test(headers['cache-control'] ?? '')

/** Whether a request is for what a page uses. Without HTTPS or localhost, a browser says so only by what it accepts. */
export function isForPagePart({ headers }: IncomingMessage): boolean {
  const use = headers['sec-fetch-dest']
  return use ? !/^(document|iframe)$/.test(use) : /^(image\/|text\/css)/.test(headers.accept ?? '')
}

/** The path and query of a request, with `.` and `..` resolved. Nothing for a target that is no path, such as `*`. */
export function parseTarget(target = ''): { pathname: string; search: string } | null {
  return target.startsWith('/') ? URL.parse(`http://site${target}`) : null
}

export function refuseMethod(response: ServerResponse): void {
  sendStatus(response.setHeader('Allow', 'GET, HEAD'), 405)
}

export function redirect(response: ServerResponse, answer: Answer & { kind: 'redirect' }, query: string): void {
  const { location, status } = answer
  const target = location.includes('?') ? location : location.replace(/#|$/, (mark) => query + mark)
  sendStatus(response.setHeader('Location', target), status)
}

/** The site's 500 page, unless the fault stops that too. */
export async function failurePage(site: LiveSite): Promise<Content | undefined> {
  const page = await site.use((outputs) => outputs.pageFor(500))
  return page instanceof SiteError ? undefined : page
}

/** Ends a response that could not be made, as when a file went away while it was being sent. */
export function giveUp(response: ServerResponse): void {
  if (response.headersSent) response.destroy()
  else sendStatus(response, 500)
}
