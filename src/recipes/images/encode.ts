import type { ImageFormat, SourceFile } from '../../public/index.ts'
import { fault } from '../faults.ts'
import { sharp } from './libraries.ts'
import { DAMAGED_REMEDY, type Picture, type Size } from './measure.ts'

export interface Encoding extends Size {
  format: ImageFormat
  isAnimated: boolean
  /** Whether it may be a screenshot or a diagram, whose edges must stay sharp. */
  isDrawn: boolean
}

/** The longest side that each format can hold, and that browsers decode. */
const LONGEST_SIDE = { webp: 16_383, avif: 16_384, jpeg: 65_500, png: Number.POSITIVE_INFINITY }

/** How to make a picture at a size: in the format that is wanted, if that can hold it. */
export function encodingOf({ type, isAnimated }: Picture, { width, height }: Size, wanted: ImageFormat): Encoding {
  const fits = (format: ImageFormat): boolean => Math.max(width, height) <= LONGEST_SIDE[format]
  const format = isAnimated ? 'webp' : fits(wanted) ? wanted : type === 'jpg' && fits('jpeg') ? 'jpeg' : 'png'
  return { width, height, format, isAnimated, isDrawn: type === 'png' }
}

/** The result is upright and in sRGB, and has no metadata. */
export async function encode(file: SourceFile, encoding: Encoding): Promise<Buffer> {
  const { width, height, format, isAnimated, isDrawn } = encoding
  const open = sharp()
  // Images are made side by side already, and AVIF's bytes would vary with the number of threads.
  open.concurrency(1)
  open.cache(false)
  const bytes = file.bytes()
  try {
    // Some phones write JPEGs that decoders warn of and that are whole.
    const image = open(bytes, { animated: isAnimated, autoOrient: true, failOn: 'error' }).resize(width, height)
    if (format === 'jpeg') return await image.flatten({ background: 'white' }).jpeg({ quality: 82 }).toBuffer()
    if (format !== 'webp' || !isDrawn) return await image.toFormat(format).toBuffer()
    const lossy = await image.clone().webp({ quality: 85, smartSubsample: true }).toBuffer()
    // A PNG that is small for its size is of flat colours, and those often take less room without any loss.
    const exact = bytes.length < 4 * lossy.length ? await image.webp({ lossless: true }).toBuffer() : lossy
    return exact.length <= lossy.length ? exact : lossy
  } catch (error) {
    const [cause] = (error as Error).message.split('\n')
    throw fault(`It is damaged, or of a kind that sharp cannot read (${cause}).`, DAMAGED_REMEDY)
  }
}
