import { crc32, deflateSync } from 'node:zlib'
import sharp from 'sharp'

/** A latitude's seconds that no other bytes of a photo are likely to match. */
const SECONDS = 0x01f2e3d4
export const GPS = { IFD3: { GPSLatitudeRef: 'N', GPSLatitude: `51/1 30/1 ${SECONDS}/1000000` } }
export const XMP = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description xmlns:exif="http://ns.adobe.com/exif/1.0/" xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmp:Label="Kept"
 exif:GPSLatitude="51,30.4242N"><exif:GPSLongitude>0,7.4242W</exif:GPSLongitude></rdf:Description></rdf:RDF></x:xmpmeta>`

/** Whether the bytes of either test position are in a file, as told without our own parser. */
export function holdsPosition(bytes) {
  const seconds = Buffer.from(SECONDS.toString(16).padStart(8, '0'), 'hex')
  return [seconds, seconds.toReversed(), '.4242'].some((mark) => bytes.includes(mark))
}

/** A picture whose left half is red and whose right half is blue. */
export function picture(width, height) {
  const pixels = Buffer.alloc(width * height * 3)
  for (let at = 0; at < width * height; at++) pixels[at * 3 + (at % width < width / 2 ? 0 : 2)] = 255
  return sharp(pixels, { raw: { width, height, channels: 3 } })
}

export const photo = (width, height) => picture(width, height).withExif(GPS).jpeg().toBuffer()

/** Two small PNGs that differ. */
export const PNGS = await Promise.all([2, 40].map((width) => picture(width, 2).png().toBuffer()))

export async function pixelAt(bytes, left, top) {
  return [...(await sharp(bytes, { ignoreIcc: true }).extract({ left, top, width: 1, height: 1 }).raw().toBuffer())]
}

/** Adds a chunk to a PNG, after its header. */
export function withChunk(png, type, ...parts) {
  const body = Buffer.concat([type, ...parts].map((it) => Buffer.from(it)))
  const [length, sum] = [body.length - 4, crc32(body)].map((it) => Buffer.from(it.toString(16).padStart(8, '0'), 'hex'))
  return Buffer.concat([png.subarray(0, 33), length, body, sum, png.subarray(33)])
}

export const withCompressedText = (png, key, text) => withChunk(png, 'zTXt', `${key}\0\0`, deflateSync(text))
