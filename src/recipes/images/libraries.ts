import { createRequire } from 'node:module'

const require = createRequire(import.meta.url)

// Each is loaded on first use. A build that encodes nothing never loads sharp.
export const sharp = (): typeof import('sharp').default => require('sharp')
export const imageMeta = (): typeof import('image-meta') => require('image-meta')
export const htmlparser2 = (): typeof import('htmlparser2') => require('htmlparser2')
export const entities = (): typeof import('entities/decode') => require('entities/decode')
