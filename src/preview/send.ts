import { closeSync, openSync, type ReadStream, readSync, statSync } from 'node:fs'
import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http'
import { basename, dirname } from 'node:path'
import { lazyPackage } from '../base/lazy.ts'
import type { Content } from './outputs.ts'

const sirv = lazyPackage<typeof import('sirv').default>('sirv')

type Range = [first: number, last: number]

/** Sends content, minding HEAD, ranges and what the browser already has. */
export function send(request: IncomingMessage, response: ServerResponse, content: Content, status = 200): void {
  const { body, type, version } = content
  const size = typeof body === 'string' ? statSync(body).size : body.length
  const tag = `"${version}"`
  response.statusCode = status
  response.setHeader('Content-Type', type).setHeader('Cache-Control', 'no-cache')

  const isFound = status === 200
  if (isFound) response.setHeader('ETag', tag).setHeader('Accept-Ranges', 'bytes')
  const { 'if-none-match': held = '', 'if-range': begun = tag } = request.headers
  const range = isFound && begun === tag ? parseRange(request.headers.range, size) : undefined

  if (isFound && held.includes(tag)) response.writeHead(304).end()
  else if (range && range[0] >= size) sendStatus(response.setHeader('Content-Range', `bytes */${size}`), 416)
  // sirv reads a whole file for HEAD, and takes a range that ends at 0 for one with no end.
  else if (typeof body === 'string' && request.method !== 'HEAD' && range?.[1] !== 0) stream(body, response, range)
  else {
    const [first, last] = range ?? [0, size - 1]
    if (range) response.setHeader('Content-Range', `bytes ${first}-${last}/${size}`)
    response.writeHead(range ? 206 : status, { 'Content-Length': last - first + 1 })
    response.end(typeof body === 'string' ? firstByteOf(body) : body.subarray(first, last + 1))
  }
}

export function sendStatus(response: ServerResponse, status: number, text = STATUS_CODES[status]): void {
  const body = Buffer.from(`${text}\n`)
  response.writeHead(status, {
    'Content-Type': 'text/plain; charset=utf-8',
    'Content-Length': body.length,
    // A browser would otherwise keep a 301 for ever.
    'Cache-Control': 'no-cache',
  })
  response.end(body)
}

/** One range of bytes. A server may ignore any other request for ranges, and send the whole. */
function parseRange(header: string | undefined, size: number): Range | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? []
  if (!first) return last ? [Math.max(0, size - Number(last)), size - 1] : undefined
  if (last && Number(last) < Number(first)) return undefined
  return [Number(first), Math.min(size - 1, last ? Number(last) : size)]
}

/** Has sirv send one file. It sees a request of our making, so nothing that a browser wrote picks the file. */
function stream(file: string, response: ServerResponse, range: Range | undefined): void {
  const url = `/${basename(file).replaceAll('%', '%25')}`
  // sirv would cut a name at its `#` or `?` if it parsed the URL itself.
  const request = {
    url,
    _parsedUrl: { raw: url, pathname: url },
    headers: { range: range && `bytes=${range.join('-')}` },
  }
  // It would also have the browser unpack an archive.
  if (/\.(gz|br)$/.test(file)) response.setHeader('Content-Encoding', 'identity')
  response.once('pipe', (source: ReadStream) => {
    source.on('error', () => response.destroy())
    response.once('close', () => source.destroy())
  })
  sirv()(dirname(file), { dev: true, extensions: [] })(request as unknown as IncomingMessage, response)
}

function firstByteOf(file: string): Buffer {
  const byte = Buffer.alloc(1)
  const handle = openSync(file, 'r')
  try {
    return byte.subarray(0, readSync(handle, byte))
  } finally {
    closeSync(handle)
  }
}
