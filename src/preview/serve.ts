import type { IncomingMessage, ServerResponse } from 'node:http'
import { type Problem, SiteError } from '../base/errors.ts'
import { digest } from '../base/hash.ts'
import { findRoot } from '../sources/config.ts'
import { isOwnHost, isOwnOrigin, listen, originOf } from './address.ts'
import { CLIENT, CLIENT_PATH, SOCKET_PATH } from './client.ts'
import { barePage, decorate, faultPanel } from './decorate.ts'
import { collectGarbageSoon } from './garbage.ts'
import { LiveSite } from './live-site.ts'
import type { Content } from './outputs.ts'
import { failurePage, giveUp, isForPagePart, isRead, parseTarget, redirect, refuseMethod } from './respond.ts'
import { send, sendStatus } from './send.ts'
import { Tabs } from './tabs.ts'
import { FAILED, MISSING, versionOf, viewAt } from './views.ts'

export interface ServeOptions {
  /** The site, or any folder in it. Default: the working directory. */
  root?: string
  /** The address to listen on. Default: `localhost`, which only this machine can reach. */
  host?: string
  /** Default: 1990, or the next that is free. With 0 the system picks one. */
  port?: number
  /** Told of each fault in the site. The server stays up. */
  onError?(error: SiteError): void
  onWarning?(warning: Problem): void
}

export interface Preview {
  /** The site's home page, with its base path. */
  url: string
  port: number
  close(): Promise<void>
}

const FOREIGN_HOST = 'This preview does not answer to that name. To use it, start with: plainsite serve --host <name>'

/** Serves the site with its drafts, and keeps open tabs fresh. A site with faults is served too, and shows them. */
export async function serve(options: ServeOptions = {}): Promise<Preview> {
  const { onError, onWarning } = options
  const root = findRoot(options.root)
  const host = options.host?.replace(/^\[(.*)\]$/, '$1') || 'localhost'
  const server = (await import('node:http')).createServer()
  const port = await listen(server, host, options.port)

  const onChange = (): void => {
    tabs.announceChange()
    // With no tab open, a fault should still reach the terminal.
    void site.use(() => {})
    collectGarbageSoon()
  }
  const site = new LiveSite({ root, preview: true, onChange, onError, onWarning })
  const tabs = new Tabs(site)
  server.on('request', (request, response) => {
    if (isOwnHost(request, host)) respond(site, request, response).catch(() => giveUp(response))
    else sendStatus(response, 403, FOREIGN_HOST)
  })
  server.on('upgrade', (request, connection, head) => {
    if (request.url === SOCKET_PATH && isOwnHost(request, host) && isOwnOrigin(request))
      tabs.accept(request, connection, head)
    else connection.on('error', () => {}).end('HTTP/1.1 403 Forbidden\r\n\r\n', () => connection.destroy())
  })

  const home = await site.use((outputs) => outputs.home)
  return {
    url: originOf(host, port) + (home instanceof SiteError ? '/' : home),
    port,
    close: () =>
      new Promise((resolve) => {
        site.close()
        tabs.close()
        server.close(() => resolve())
        server.closeAllConnections()
      }),
  }
}

async function respond(site: LiveSite, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const target = parseTarget(request.url)
  if (!target) return sendStatus(response, 400)
  if (!isRead(request)) return refuseMethod(response)
  if (target.pathname === CLIENT_PATH) {
    const type = 'text/javascript; charset=utf-8'
    return send(request, response, { kind: 'content', type, body: Buffer.from(CLIENT), version: digest(CLIENT) })
  }

  const show = (content: Content, status: number, version: string, panel?: string): void => {
    // This is the one header that a page can read of the images and stylesheets that it loaded.
    response.setHeader('Server-Timing', `version;desc="${status === 404 ? MISSING : version}"`)
    // HTML that a script fetches may be a fragment, to be put into a page that is already decorated.
    response.setHeader('Vary', 'Sec-Fetch-Dest')
    const isFetched = request.headers['sec-fetch-dest'] === 'empty'
    const shown = isFetched ? { ...content, version: `${version}-plain` } : decorate(content, version, panel)
    send(request, response, shown, status)
  }
  if (!isForPagePart(request)) site.audit()
  const view = await viewAt(site, target.pathname)
  if (view instanceof SiteError) {
    const page = (await failurePage(site)) ?? barePage('The site has a fault')
    show(page, 500, FAILED, faultPanel(view.problems, site.root))
  } else if (view.kind === 'redirect') redirect(response, view, target.search)
  else if (view.kind === 'missing') show(view.page, 404, versionOf(view))
  else show(view, 200, versionOf(view))
}
