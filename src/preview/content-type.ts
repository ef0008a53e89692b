import { lazyPackage } from '../base/lazy.ts'
import { extensionOf } from '../base/paths.ts'

const mrmime = lazyPackage<typeof import('mrmime')>('mrmime')

/** mrmime leaves out the `x-` and `vnd.` types. These are the ones that sites have. */
const MORE_TYPES = new Map([
  ['ico', 'image/x-icon'],
  ['eot', 'application/vnd.ms-fontobject'],
  ['flac', 'audio/flac'],
  ['m4v', 'video/mp4'],
  ['tar', 'application/x-tar'],
])

const CONTENT_TYPE = /^[\w.+-]+\/[\w.+-]+( *; *[\w-]+=([\w.+-]+|"[ !#-~]*"))*$/
const TEXT_TYPE = /^text\/|[/+](json|xml|javascript)$/

export const isContentType = (text: string): boolean => CONTENT_TYPE.test(text)

export const isHtmlType = (type: string): boolean => /^text\/html\b/i.test(type)

export function typeOfPath(path: string, isText: boolean): string {
  const extension = extensionOf(path)
  const known = MORE_TYPES.get(extension) ?? (Object.hasOwn(mrmime().mimes, extension) && mrmime().mimes[extension])
  return known || (isText ? 'text/plain' : 'application/octet-stream')
}

export function withCharset(type: string): string {
  return TEXT_TYPE.test(type) && !/charset=/i.test(type) ? `${type}; charset=utf-8` : type
}
