/** A part of a PNG or WebP file. Both of its buffers are views of that file. */
export interface Chunk {
  type: string
  data: Buffer
  /** With its length and type, and in a PNG its checksum. */
  whole: Buffer
}

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)

export const isPng = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 4) === '\x89PNG'

export function pngChunks(bytes: Buffer): Chunk[] {
  const chunks: Chunk[] = []
  for (let at = 8; at + 12 <= bytes.length && chunks.at(-1)?.type !== 'IEND'; ) {
    const end = at + 12 + bytes.readUInt32BE(at)
    if (end > bytes.length) break
    const type = bytes.toString('latin1', at + 4, at + 8)
    chunks.push({ type, data: bytes.subarray(at + 8, end - 4), whole: bytes.subarray(at, end) })
    at = end
  }
  return chunks
}

export function webpChunks(bytes: Buffer): Chunk[] {
  const chunks: Chunk[] = []
  for (let at = 12; at + 8 <= bytes.length; ) {
    const end = at + 8 + bytes.readUInt32LE(at + 4)
    const type = bytes.toString('latin1', at, at + 4)
    chunks.push({ type, data: bytes.subarray(at + 8, end), whole: bytes.subarray(at, end) })
    at = end + (end % 2)
  }
  return chunks
}

/** Where a JPEG ends, with any that follow it as gain maps and depth maps do. Nothing if it is no whole JPEG. */
export function endOfJpegs(bytes: Buffer, start = 0): number | undefined {
  if (bytes[start] !== 0xff || bytes[start + 1] !== 0xd8) return undefined
  for (let at = start + 2; at >= 0 && at + 1 < bytes.length; at = bytes.indexOf(0xff, at)) {
    const marker = bytes[at + 1] as number
    if (marker === 0xd9) {
      let next = at + 2
      while (bytes[next] === 0) next++
      return endOfJpegs(bytes, next) ?? at + 2
    }
    // Among the pixels, 0xff is followed by zero or by a restart marker. Neither has a length.
    const hasLength = marker >= 0xc0 && marker < 0xff && (marker < 0xd0 || marker > 0xd8) && at + 4 <= bytes.length
    at += hasLength ? 2 + bytes.readUInt16BE(at + 2) : 1
  }
  return undefined
}

/** Each place where some text, one byte a character, is in a file. */
export function* offsetsOf(bytes: Buffer, text: string): Generator<number> {
  for (let at = bytes.indexOf(text, 0, 'latin1'); at >= 0; at = bytes.indexOf(text, at + 1, 'latin1')) yield at
}
