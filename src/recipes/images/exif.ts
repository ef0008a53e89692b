import { offsetsOf } from './chunks.ts'

const ORIENTATION = 0x0112
const CAMERA_DIRECTORY = 0x8769
const GPS_DIRECTORY = 0x8825
const MAKER_NOTE = 0x927c
/** Latitude and longitude, those of the subject, and the name of the area. Many cameras write the other tags unasked. */
const PLACE_TAGS = [2, 4, 20, 22, 28]
const ENTRY_SIZE = 12
const SIZES_BY_TYPE = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4]
const MOST_DIRECTORIES = 8

interface Entry {
  tag: number
  at: number
  value: Buffer
}

/** One block of EXIF, from its TIFF header on. Reading past its end gives zeros, so a damaged one is only empty. */
class Exif {
  readonly #bytes: Buffer

  constructor(bytes: Buffer) {
    this.#bytes = bytes
  }

  get orientation(): number | undefined {
    const entry = this.#entries(this.#number(4, 4)).find(({ tag }) => tag === ORIENTATION)
    return entry && this.#number(entry.at + 8, 2)
  }

  /** Overwrites any position with zeros. Nothing moves, so every offset in the file still holds. */
  eraseLocation(): boolean {
    let found = false
    let directory = this.#number(4, 4)
    for (let count = 0; directory && count < MOST_DIRECTORIES; count++) {
      const next = this.#number(this.#endOf(directory), 4)
      const camera = this.#linked(directory, CAMERA_DIRECTORY)
      if ([directory, camera].filter((it) => this.#eraseGps(it)).length) {
        found = true
        // Some makers repeat the place in a format of their own.
        this.#entries(camera)
          .find(({ tag }) => tag === MAKER_NOTE)
          ?.value.fill(0)
      }
      directory = next
    }
    return found
  }

  #eraseGps(directory: number): boolean {
    const gps = this.#linked(directory, GPS_DIRECTORY)
    const entries = this.#entries(gps)
    if (!entries.some((entry) => PLACE_TAGS.includes(entry.tag) && this.#isKnown(entry))) return false
    for (const { value } of entries) value.fill(0)
    this.#bytes.subarray(gps, this.#endOf(gps)).fill(0)

    const siblings = this.#entries(directory)
    const link = siblings.find(({ tag }) => tag === GPS_DIRECTORY)
    if (link) {
      const rest = this.#bytes.subarray(link.at, this.#endOf(directory) + 4)
      rest.copyWithin(0, ENTRY_SIZE).fill(0, rest.length - ENTRY_SIZE)
      this.#bytes[this.#isLittleEndian ? 'writeUInt16LE' : 'writeUInt16BE'](siblings.length - 1, directory)
    }
    return true
  }

  /** A receiver with no fix writes fractions whose numerators are zero, or a name that is only its encoding. */
  #isKnown({ tag, value }: Entry): boolean {
    if (tag === 28) return /[^\0 ]/.test(value.toString('latin1').replace(/^(ASCII|UNICODE|JIS)/, ''))
    return value.some((byte, at) => byte !== 0 && at % 8 < 4)
  }

  #linked(directory: number, tag: number): number {
    const entry = this.#entries(directory).find((it) => it.tag === tag && it.value.length === 4)
    return entry ? this.#number(entry.at + 8, 4) : 0
  }

  #entries(directory: number): Entry[] {
    if (directory < 8 || this.#endOf(directory) > this.#bytes.length) return []
    return Array.from({ length: this.#number(directory, 2) }, (_, index) => {
      const at = directory + 2 + index * ENTRY_SIZE
      const size = (SIZES_BY_TYPE[this.#number(at + 2, 2)] ?? 0) * this.#number(at + 4, 4)
      const start = size > 4 ? this.#number(at + 8, 4) : at + 8
      return { tag: this.#number(at, 2), at, value: this.#bytes.subarray(start, start + size) }
    })
  }

  #endOf(directory: number): number {
    return directory + 2 + this.#number(directory, 2) * ENTRY_SIZE
  }

  #number(at: number, size: number): number {
    if (at + size > this.#bytes.length) return 0
    return this.#isLittleEndian ? this.#bytes.readUIntLE(at, size) : this.#bytes.readUIntBE(at, size)
  }

  get #isLittleEndian(): boolean {
    return this.#bytes[0] === 0x49
  }
}

/** The blocks are found by their header, wherever they are: in any format, in a thumbnail, after the image's end. */
export function exifBlocks(bytes: Buffer): Exif[] {
  return [...offsetsOf(bytes, 'II*\0'), ...offsetsOf(bytes, 'MM\0*')].map((at) => {
    // A wrong offset in a block must not lead to the pixels, so it ends where its segment does.
    const isInJpeg = at >= 10 && bytes.readUInt16BE(at - 10) === 0xffe1
    const isInWebp = at >= 8 && bytes.toString('latin1', at - 8, at - 4) === 'EXIF'
    const end = isInJpeg ? at - 8 + bytes.readUInt16BE(at - 8) : isInWebp ? at + bytes.readUInt32LE(at - 4) : undefined
    return new Exif(bytes.subarray(at, end))
  })
}
