import { SiteError, type SourceFile } from '../../public/index.ts'
import { fault } from '../faults.ts'
import { asBuffer, pngChunks, webpChunks } from './chunks.ts'
import { exifBlocks } from './exif.ts'
import { imageMeta } from './libraries.ts'

export interface Size {
  width: number
  height: number
}

/** An image as it is seen, that is, upright. */
export interface Picture extends Size {
  /** By its bytes, whatever its name says. */
  type: string
  isAnimated: boolean
  /** If not, it is published as it is. */
  isResizable: boolean
}

/** Of all its frames. The largest cameras in phones have 200 million. */
const MOST_PIXELS = 250_000_000
/** The orientations, as EXIF numbers them, of an image that lies on its side. */
const SIDEWAYS = [5, 6, 7, 8]
const OR_PLAIN = 'To publish it as it is, write <img data-plain src="…">.'

export const DAMAGED_REMEDY = `Replace it with a whole copy, or export it again. ${OR_PLAIN}`

/** Reads only the headers. */
export function measure(file: SourceFile): Picture {
  const bytes = asBuffer(file.bytes())
  const header = headerOf(bytes)
  if (!header?.height) {
    if (bytes.toString('latin1', 0, 23) === 'version https://git-lfs')
      throw fault('It is only a pointer to a file in Git LFS.', 'Fetch the image, with "git lfs pull".')
    throw fault('It is damaged, or is not an image.', DAMAGED_REMEDY)
  }
  const { type = '', animated: isAnimated = false, pages = 1 } = header
  if (type === 'heic' || type === 'tiff') {
    const remedy = `Export it as a JPEG or a PNG, and link to that. ${OR_PLAIN}`
    throw fault(`It is in the ${type.toUpperCase()} format, which most browsers cannot show.`, remedy)
  }
  // Of an animated PNG or AVIF, sharp would keep only the first frame.
  const isResizable = type === 'webp' || (['jpg', 'png', 'avif'].includes(type) && !isAnimated)
  const pixels = header.width * header.height * pages
  if (isResizable && pixels > MOST_PIXELS) {
    const [has, most] = [pixels, MOST_PIXELS].map((count) => Math.ceil(count / 1e6))
    throw fault(`It has ${has} million pixels, and the limit is ${most} million.`, `Make it smaller. ${OR_PLAIN}`)
  }
  const isSideways = !isAnimated && SIDEWAYS.includes(header.orientation ?? orientationOf(bytes, type) ?? 1)
  const [width, height] = isSideways ? [header.height, header.width] : [header.width, header.height]
  return { type, width, height, isAnimated, isResizable }
}

/** For a file that is not named as a photo. It may be right and have no size, as an SVG need not. */
export function measureIfAble(file: SourceFile): Picture | null {
  try {
    return measure(file)
  } catch (error) {
    // A fault with a place is the build's, such as that the file has changed meanwhile.
    if (error instanceof SiteError && !error.problems[0]?.file) return null
    throw error
  }
}

function headerOf(bytes: Buffer): import('image-meta').ImageMeta | undefined {
  const read = imageMeta().imageMeta
  try {
    return read(bytes)
  } catch {
    return undefined
  }
}

/** image-meta finds the orientation only in a JPEG. */
function orientationOf(bytes: Buffer, type: string): number | undefined {
  if (type === 'avif') {
    // A property of the image takes the place of EXIF here. It counts quarter turns.
    const meta = bytes.indexOf('meta')
    const properties = bytes.subarray(meta, meta + bytes.readUInt32BE(meta - 4))
    const at = properties.indexOf('\0\0\0\x09irot')
    return at >= 0 && (properties[at + 8] as number) % 2 === 1 ? 6 : 1
  }
  const chunks = type === 'png' ? pngChunks(bytes) : type === 'webp' ? webpChunks(bytes) : []
  // In a PNG it counts only before the pixels.
  const chunk = chunks.find((it) => /^(eXIf|EXIF|IDAT)$/.test(it.type))
  return chunk && chunk.type !== 'IDAT' ? exifBlocks(chunk.data)[0]?.orientation : undefined
}
