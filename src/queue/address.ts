import { isIP } from 'node:net'
import { fault, UsageError } from '../base/errors.ts'
import { looseGet } from '../base/names.ts'
import { decodePath } from '../base/paths.ts'
import { readSettings } from '../sources/config.ts'

/** Where a site's jobs are. */
export interface QueueOptions {
  /** `redis://[user:password@]host[:port][/database]`, or `rediss://…` for TLS. */
  redis: string
  /** The site's name in Redis. Default: `queue` in its config, else its `url` without the scheme. */
  queue?: string
}

export interface RedisAddress {
  /** The URL without its user and password. */
  shown: string
  options: { host: string; port: number; db: number; username?: string; password?: string; tls?: object }
}

/** No error repeats the URL: in one that is malformed, the password could be anywhere. */
export function parseAddress(written: unknown): RedisAddress {
  const url = typeof written === 'string' ? URL.parse(written.includes('://') ? written : `redis://${written}`) : null
  if (!url?.hostname || !/^rediss?:$/.test(url.protocol) || !/^(\/\d*)?$/.test(url.pathname + url.search + url.hash)) {
    throw new UsageError(
      'That is not a Redis URL. Write redis://[user:password@]host[:port][/database], and percent-encode the password.',
    )
  }
  const host = url.hostname.replace(/^\[|\]$/g, '')
  return {
    shown: `${url.protocol}//${url.host}${url.pathname}`,
    options: {
      host,
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1)),
      username: decodePath(url.username) || undefined,
      password: decodePath(url.password) || undefined,
      // Node sends no server name unless it is given one, and hosts that share an address need it. An IP is no name.
      tls: url.protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined,
    },
  }
}

/** Hosts that any number of sites have in their config, the starter's among them. */
const NOBODYS_HOST = /^$|^https?:\/\/((www\.)?example\.(com|org|net)|localhost|127\.0\.0\.1)(:\d+)?$/

/** A name that is the same in every checkout of a site, and that no other site has by accident. */
export function queueName(given: unknown, findRoot: () => string): string {
  if (given !== undefined) {
    if (typeof given === 'string' && given.trim()) return given.trim()
    throw new UsageError('"queue" should be a name, such as "my-shop".')
  }
  const { fields, file, origin, base } = readSettings(findRoot())
  const own = looseGet(fields, 'queue') ?? ''
  const remedy = 'Add a line such as: queue: my-shop'
  if (typeof own === 'object') throw fault('"queue" should be one value.', remedy, { file })
  if (String(own).trim()) return String(own).trim()
  if (NOBODYS_HOST.test(origin))
    throw fault("This site has no url of its own, so its jobs could not be told from another site's.", remedy, { file })
  return new URL(origin).host + base.slice(0, -1)
}
