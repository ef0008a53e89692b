import type { ImageFormat, Site, SiteFile } from '../../public/index.ts'
import { fault } from '../faults.ts'
import { encode, encodingOf } from './encode.ts'
import { isPhotoName } from './location.ts'
import { measure, measureIfAble, type Picture, type Size } from './measure.ts'

export interface Resizer {
  measure(file: SiteFile): Picture | null
  /** The URL of the file at a size. If the size has another shape, the middle is cut out. */
  resize(file: SiteFile, picture: Picture, size: Size, format: ImageFormat): string
}

const EXTENSIONS: Record<ImageFormat, string> = { webp: 'webp', avif: 'avif', jpeg: 'jpg', png: 'png' }

/** Declaring the same functions again adds nothing, so each caller may have its own. */
export function resizerOf(site: Site): Resizer {
  const derived = Object.fromEntries(
    Object.entries(EXTENSIONS).map(([format, extension]) => [
      format,
      site.derive({ name: `resized ${format}`, extension, version: 1 }, encode),
    ]),
  )
  const ofPhoto = site.fact({ name: 'photo size', version: 1 }, measure)
  const ofOther = site.fact({ name: 'image size', version: 1 }, measureIfAble)
  return {
    measure: (file) => (isPhotoName(file.name) ? ofPhoto : ofOther)(file),
    resize(file, picture, size, format) {
      const encoding = encodingOf(picture, size, format)
      return derived[encoding.format]?.(file, encoding) as string
    },
  }
}

export function checkedFormat(format: string): ImageFormat {
  const name = format === 'jpg' ? 'jpeg' : format
  if (Object.hasOwn(EXTENSIONS, name)) return name as ImageFormat
  throw fault(`"${format}" is not a format that images can be made in.`, "Use 'webp', 'avif', 'jpeg' or 'png'.")
}

export function checkedLength(length: unknown): number {
  const pixels = Math.round(Number(length))
  if (pixels >= 1 && Number.isFinite(pixels)) return pixels
  throw fault(`${JSON.stringify(length)} is not a width or a height.`, 'Give a number of pixels, such as 960.')
}

export function scaled({ width, height }: Size, factor: number): Size {
  return { width: Math.max(1, Math.round(width * factor)), height: Math.max(1, Math.round(height * factor)) }
}
