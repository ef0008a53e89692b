import { isAbsolute, relative, sep } from 'node:path'

export const SOURCE_FOLDER = '_src'
export const STATE_FOLDER = '.plainsite'

/** The last extension of a path, in lower case and without its dot. */
export function extensionOf(path: string): string {
  const dot = path.lastIndexOf('.')
  return dot > path.lastIndexOf('/') + 1 ? path.slice(dot + 1).toLowerCase() : ''
}

export function withoutExtension(path: string): string {
  const extension = extensionOf(path)
  return extension ? path.slice(0, -extension.length - 1) : path
}

/** The folder of a `/` path, which is empty at the top. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')))
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1)
}

export function isHtmlPath(path: string): boolean {
  return /\.x?html?$/i.test(path)
}

/** Whether a `/` path is the folder itself or lies below it. */
export function isUnder(path: string, folder: string): boolean {
  return folder === '' || path === folder || path.startsWith(`${folder}/`)
}

/** A path on disk as a `/` path from a folder. */
export function relativePath(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/')
}

/** Whether a path on disk is the folder itself or lies below it. */
export function isInside(path: string, folder: string): boolean {
  const route = relativePath(folder, path)
  return !isUnder(route, '..') && !isAbsolute(route)
}

/** Only Windows takes `Q: why` for a file on a drive, and no source there has such a name. */
const DRIVE = process.platform === 'win32' ? /^[a-z]:/i : /^[a-z]:(\/|$)/i

/** Whether a `/` path stays below the folder that it is joined to, on every system. */
export function isContained(path: string): boolean {
  return !/(^|\/)\.{0,2}(\/|$)|\\|[^ -~\xa0-\uffff]/.test(path) && !DRIVE.test(path)
}

/** Percent-encodes a path for a link. The result is also safe in a quoted attribute and in CSS `url()`. */
export function encodePath(path: string): string {
  if (/^[\w./~-]*$/.test(path)) return path
  return encodeURIComponent(Buffer.from(path).toString())
    .replaceAll('%2F', '/')
    .replace(/['()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)
}

/** Undoes percent-encoding. A `%` that starts no escape, as in `100%.md`, stays. */
export function decodePath(path: string): string {
  return path.replace(/(%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString())
}

/** The package that an import names. Nothing for a path. */
export const packageOf = (specifier: string): string | undefined => /^(@[^/]+\/)?[^./][^/]*/.exec(specifier)?.[0]
