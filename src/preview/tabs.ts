import type { IncomingMessage } from 'node:http'
import type { Duplex } from 'node:stream'
import { setTimeout } from 'node:timers/promises'
import type { WebSocket } from 'ws'
import { type Problem, SiteError } from '../base/errors.ts'
import { loadPackage } from '../base/lazy.ts'
import { faultPanel } from './decorate.ts'
import type { LiveSite } from './live-site.ts'
import { MISSING, resourceAt, versionOf, viewAt } from './views.ts'

/** What a tab is told. A page or resource with a fault has no version, so the tab keeps what it has. */
interface Report {
  version?: string
  resources: { path: string; version: string; isStyle: boolean }[]
  panel?: string
}

const LONGEST_QUESTION = 1_000_000
/** Vim moves a file away before it writes the new one, so bad news is checked again after this many milliseconds. */
const SECOND_LOOK = 100

/** The server's side of the script in client.ts. */
export class Tabs {
  readonly #site: LiveSite
  readonly #sockets = new (loadPackage<typeof import('ws')>('ws').WebSocketServer)({
    noServer: true,
    maxPayload: LONGEST_QUESTION,
  })

  constructor(site: LiveSite) {
    this.#site = site
  }

  accept(request: IncomingMessage, connection: Duplex, head: Buffer): void {
    this.#sockets.handleUpgrade(request, connection, head, (socket) => this.#attend(socket))
  }

  announceChange(): void {
    for (const socket of this.#sockets.clients) socket.send('changed')
  }

  close(): void {
    for (const socket of this.#sockets.clients) socket.terminate()
    this.#sockets.close()
  }

  #attend(socket: WebSocket): void {
    let questions = 0
    const reply = async (message: string): Promise<void> => {
      const question = ++questions
      const [page = '', ...resources] = (JSON.parse(message) as unknown[]).map(String)
      let report = await this.#report(page, resources)
      if (report.panel || report.version?.startsWith(MISSING)) {
        await setTimeout(SECOND_LOOK)
        report = await this.#report(page, resources)
      }
      if (question === questions) socket.send(JSON.stringify(report))
    }
    socket.on('error', () => socket.terminate())
    socket.on('message', (message) => reply(String(message)).catch(() => socket.terminate()))
  }

  async #report(page: string, paths: string[]): Promise<Report> {
    const site = this.#site
    const view = await viewAt(site, page)
    if (view instanceof SiteError) return { resources: [], panel: faultPanel(view.problems, site.root) }
    const report: Report = { version: versionOf(view), resources: [] }
    const problems: Problem[] = []
    for (const path of paths) {
      const resource = await resourceAt(site, path)
      if (resource instanceof SiteError) problems.push(...resource.problems)
      else if (resource) report.resources.push({ path, ...resource })
    }
    return problems.length ? { ...report, panel: faultPanel(problems, site.root) } : report
  }
}
