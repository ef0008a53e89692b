import { unescape as decodeEscapes } from 'node:querystring'

/** Whether a link names a scheme or another host. */
export const isExternal = (link: string): boolean => /^([a-z][a-z\d+.-]*:|\/\/)/i.test(link)

export const isHtmlFile = (path: string): boolean => /\.x?html?$/i.test(path)

/** Undoes percent-encoding. A `%` that starts no escape stays. */
export const decodeUrl = (url: string): string => url.replace(/(%[\da-f]{2})+/gi, (escapes) => decodeEscapes(escapes))
