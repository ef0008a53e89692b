import { createReadStream, openSync, statSync } from 'node:fs'
import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http'
import { pipeline } from 'node:stream'
import type { Content } from './outputs.ts'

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
  const hasBody = request.method !== 'HEAD'
  // Ranges are defined for GET alone.
  const range = isFound && hasBody && begun === tag ? parseRange(request.headers.range, size) : undefined

  if (isFound && (held.trim() === '*' || held.includes(tag))) response.writeHead(304).end()
  else if (range && range[0] >= size) sendStatus(response.setHeader('Content-Range', `bytes */${size}`), 416)
  else {
    const [start, end] = range ?? [0, size - 1]
    // Opened first, so that a file which has gone is an error and not a broken download.
    const file = typeof body === 'string' && hasBody && size > 0 ? openSync(body, 'r') : undefined
    if (range) response.setHeader('Content-Range', `bytes ${start}-${end}/${size}`)
    response.writeHead(range ? 206 : status, { 'Content-Length': end - start + 1 })
    if (file !== undefined) pipeline(createReadStream('', { fd: file, start, end }), response, () => {})
    else response.end(typeof body === 'string' ? undefined : body.subarray(start, end + 1))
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
