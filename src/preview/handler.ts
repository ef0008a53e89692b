import type { IncomingMessage, ServerResponse } from 'node:http'
import { SiteError } from '../base/errors.ts'
import { findRoot } from '../sources/config.ts'
import { LiveSite } from './live-site.ts'
import { failurePage, giveUp, isForPagePart, isRead, isReload, parseTarget, redirect, refuseMethod } from './respond.ts'
import { send, sendStatus } from './send.ts'

export interface HandlerOptions {
  /** The site, or any folder in it. Default: the working directory. */
  root?: string
  /** Told of each fault in the site. A visitor sees only the 500 page. */
  onError?(error: SiteError): void
}

/** A request handler for `node:http`, Express or Connect. What is not the site's goes to `next`, or else gets a 404. */
export interface Handler {
  (request: IncomingMessage, response: ServerResponse, next?: () => void): void
  /** Stops watching the sources. A process can end without it. */
  close(): void
}

/** Serves the pages that a build would write, rendered on request and kept until a source changes. */
export function createHandler({ root, onError }: HandlerOptions = {}): Handler {
  const site = new LiveSite({ root: findRoot(root), preview: false, onError })
  const handler = (request: IncomingMessage, response: ServerResponse, next?: () => void): void => {
    respond(site, request, response, next !== undefined).then(
      (isAnswered) => isAnswered || next?.(),
      () => giveUp(response),
    )
  }
  return Object.assign(handler, { close: () => site.close() })
}

async function respond(
  site: LiveSite,
  request: IncomingMessage & { originalUrl?: string },
  response: ServerResponse,
  mayPass: boolean,
): Promise<boolean> {
  // Express and Connect take the path that a handler is mounted at off `url`, and that path is the site's base.
  const target = parseTarget(request.originalUrl ?? request.url)
  if (!target || !isRead(request)) {
    if (mayPass) return false
    if (target) refuseMethod(response)
    else sendStatus(response, 400)
    return true
  }

  if (isReload(request) && !isForPagePart(request)) site.audit()
  const answer = await site.use((outputs) => outputs.answer(target.pathname))
  if (answer instanceof SiteError || answer.kind === 'missing') {
    const status = answer instanceof SiteError ? 500 : 404
    if (status === 404 && mayPass) return false
    const page = await (status === 500
      ? failurePage(site)
      : site.use((outputs) => outputs.pageFor(404, target.pathname)))
    if (page && !(page instanceof SiteError)) send(request, response, page, status)
    else sendStatus(response, status)
  } else if (answer.kind === 'redirect') redirect(response, answer, target.search)
  else send(request, response, answer)
  return true
}
