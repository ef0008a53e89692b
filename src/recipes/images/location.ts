import { crc32, inflateSync } from 'node:zlib'
import { type Chunk, endOfJpegs, isPng, offsetsOf, pngChunks } from './chunks.ts'
import { exifBlocks } from './exif.ts'

const EXTENSIONS = 'jpg jpeg jpe jfif png webp avif gif heic heif tif tiff'.split(' ')

export const PHOTOS = `**/*.{${EXTENSIONS}}`
export const isPhotoName = (name: string): boolean => EXTENSIONS.includes(name.replace(/.*\./s, '').toLowerCase())

const PLACE = String.raw`[\w.-]+:(?:GPS\w*|\w*(?:Latitude|Longt?itude)|City|Sublocation|Location(?:Created|Shown)?)`
/** An attribute or an element that is not empty. No match holds a zero byte, so none reaches into a segment's header. */
const XMP_PLACE = new RegExp(
  String.raw`\s(?!\S+:GPSVersionID)${PLACE}\s*=\s*(?:"[^"\0]+"|'[^'\0]+')|<(?!\S+:GPSVersionID)(${PLACE})(?:\s[^>]*)?(?<!/)>[^\0]*?</\1\s*>`,
  'gi',
)
/** How a video gives its position, as in `+48.8577+002.2950/`. A motion photo holds a video. */
const ISO_6709 = /[+-]\d{1,6}\.\d+[+-]\d{1,7}\.\d+(?:[+-][\d.]+)?/g
const IPTC_CITY_AND_SUBLOCATION = [90, 92]
const LARGEST_TEXT_CHUNK = 50_000_000

/** A photo without the place where it was taken, or nothing if it names none. Its pixels are not touched. */
export function withoutLocation(photo: Uint8Array): Buffer | undefined {
  const bytes = Buffer.from(photo)
  if (isPng(bytes)) return pngWithoutLocation(bytes)
  // What follows a JPEG is in its maker's own format, and may well repeat the place.
  return eraseLocation(bytes) ? bytes.subarray(0, endOfJpegs(bytes)) : undefined
}

/** Overwrites in place, and says whether there was anything to overwrite. */
function eraseLocation(bytes: Buffer): boolean {
  const inExif = exifBlocks(bytes).map((block) => block.eraseLocation())
  return [...inExif, eraseInXmp(bytes), eraseInIptc(bytes), eraseInVideo(bytes)].includes(true)
}

function eraseInXmp(bytes: Buffer): boolean {
  let found = false
  for (const start of offsetsOf(bytes, '<rdf:RDF')) {
    const end = bytes.indexOf('</rdf:RDF', start)
    if (blank(bytes.subarray(start, end < 0 ? undefined : end), XMP_PLACE)) found = true
  }
  return found
}

function eraseInVideo(bytes: Buffer): boolean {
  const starts = ['moov', '\xa9xyz'].map((box) => bytes.indexOf(box, 0, 'latin1')).filter((at) => at >= 0)
  return starts.length > 0 && blank(bytes.subarray(Math.min(...starts)), ISO_6709)
}

/** IPTC's older form is a run of numbered fields, in one of Photoshop's named resources. */
function eraseInIptc(bytes: Buffer): boolean {
  let found = false
  for (const resource of offsetsOf(bytes, '8BIM\x04\x04')) {
    const nameSize = ((bytes[resource + 6] ?? 0) + 2) & ~1
    for (let at = resource + 10 + nameSize; bytes[at] === 0x1c && at + 5 <= bytes.length; ) {
      const value = bytes.subarray(at + 5, at + 5 + bytes.readUInt16BE(at + 3))
      const isPlace = bytes[at + 1] === 2 && IPTC_CITY_AND_SUBLOCATION.includes(bytes[at + 2] as number)
      if (isPlace && blank(value, /[^\0 ]+/g)) found = true
      at += 5 + value.length
    }
  }
  return found
}

function blank(bytes: Buffer, pattern: RegExp): boolean {
  const matches = [...bytes.toString('latin1').matchAll(pattern)]
  for (const { 0: text, index } of matches) bytes.fill(' ', index, index + text.length)
  return matches.length > 0
}

/** A PNG's chunks have checksums, and its text may be compressed. */
function pngWithoutLocation(bytes: Buffer): Buffer | undefined {
  const chunks = pngChunks(bytes)
  const kept = [bytes.subarray(0, 8)]
  const rest = bytes.subarray(chunks.reduce((end, { whole }) => end + whole.length, 8))
  let found = eraseLocation(rest)
  for (const chunk of chunks) {
    const { type, data, whole } = chunk
    if (/^(tEX|zTX|iTX)t$/.test(type) && textHasLocation(chunk)) found = true
    else {
      if (/^exif$/i.test(type) && eraseLocation(data)) {
        whole.writeUInt32BE(crc32(whole.subarray(4, -4)), whole.length - 4)
        found = true
      }
      kept.push(whole)
    }
  }
  return found ? Buffer.concat([...kept, rest]) : undefined
}

/** ImageMagick writes a text for each EXIF tag, and whole blocks in hexadecimal. */
function textHasLocation({ type, data }: Chunk): boolean {
  const keyEnd = data.indexOf(0)
  const key = data.toString('latin1', 0, keyEnd)
  if (/^exif:GPS(Dest)?L/i.test(key)) return true
  const isInternational = type === 'iTXt'
  const start = isInternational
    ? data.indexOf(0, data.indexOf(0, keyEnd + 3) + 1) + 1
    : keyEnd + (type === 'zTXt' ? 2 : 1)
  let text = data.subarray(start)
  try {
    if (type === 'zTXt' || (isInternational && data[keyEnd + 1] === 1))
      text = inflateSync(text, { maxOutputLength: LARGEST_TEXT_CHUNK })
  } catch {
    // What cannot be read cannot be vouched for.
    return true
  }
  if (!key.startsWith('Raw profile type')) return eraseLocation(text)
  const digits = text.toString('latin1').replace(/^\s*\S+\s+\d+|\s/g, '')
  return eraseLocation(Buffer.from(digits, 'hex'))
}
