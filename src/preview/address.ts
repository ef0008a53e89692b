import { once } from 'node:events'
import type { IncomingMessage, Server } from 'node:http'
import { type AddressInfo, isIP, isIPv6 } from 'node:net'
import { hostname } from 'node:os'
import { codeOf, fault, UsageError } from '../base/errors.ts'

export const DEFAULT_PORT = 1990
const PORTS_TRIED = 100

const isLoopback = (name: string): boolean => /^((.+\.)?localhost|127(\.\d+){3}|::1)$/.test(name)

/** Listens, and gives the port. Only when none was asked for is a busy one passed over. */
export async function listen(server: Server, host: string, asked: number | undefined): Promise<number> {
  if (asked !== undefined && !(Number.isInteger(asked) && asked >= 0 && asked < 65536)) {
    throw new UsageError('The port should be a whole number from 0 to 65535.')
  }
  for (let port = asked ?? DEFAULT_PORT; ; port++) {
    // Node would take `localhost` for ::1 alone on some systems, and some clients try only 127.0.0.1.
    server.listen(port, host === 'localhost' ? '127.0.0.1' : host)
    const error: unknown = await once(server, 'listening').then(
      () => undefined,
      (refusal) => refusal,
    )
    if (!error) return (server.address() as AddressInfo).port
    const code = codeOf(error)
    if (code === 'EADDRINUSE' && asked === undefined && port < DEFAULT_PORT + PORTS_TRIED) continue
    if (code === 'EADDRINUSE')
      throw fault(`Port ${port} is in use.`, 'Stop what is using it, or choose another with --port.')
    if (code === 'EACCES') throw fault(`You may not listen on port ${port}.`, 'Choose one above 1023 with --port.')
    throw fault(`"${host}" is not an address of this machine (${code}).`, 'Leave out --host, or give 0.0.0.0 for all.')
  }
}

export function originOf(host: string, port: number): string {
  const name = host === '0.0.0.0' || host === '::' ? 'localhost' : isIPv6(host) ? `[${host}]` : host
  return `http://${name}:${port}`
}

/** Any web page can point a name of its own at this machine and then read what is served, so names are checked. */
export function isOwnHost({ headers }: IncomingMessage, host: string): boolean {
  const name = URL.parse(`http://${headers.host ?? ''}`)?.hostname.replace(/^\[|\]$/g, '') ?? ''
  if (isLoopback(name) || name === host.toLowerCase()) return true
  const machine = hostname().toLowerCase()
  return !isLoopback(host) && (isIP(name) !== 0 || name === machine || name === `${machine}.local`)
}

/** Any web page may open a WebSocket to anywhere, but it cannot lie about its origin. */
export function isOwnOrigin({ headers }: IncomingMessage): boolean {
  return headers.origin === undefined || URL.parse(headers.origin)?.host === headers.host?.toLowerCase()
}
