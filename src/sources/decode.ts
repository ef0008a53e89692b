import { isUtf8 } from 'node:buffer'
import { fault, type Problem, positionAt } from '../base/errors.ts'

export const LARGEST_TEXT = 16 * 1024 * 1024

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252'

const SAVE_AS_UTF8 = 'Save it as UTF-8.'

/** The one way in for text: any ordinary encoding, as a string with `\n` line ends and no byte-order mark. */
export function decodeText(bytes: Buffer, file: string, warn?: (warning: Problem) => void): string {
  refuseOversized(bytes.length, file)
  const encoding = detectEncoding(bytes, file)
  if (encoding === 'windows-1252')
    warn?.({ file, message: 'This file was read as Windows-1252.', remedy: SAVE_AS_UTF8 })
  const decoded = decodeAs(bytes, encoding)
  if (encoding.startsWith('utf-16')) refuseDamagedUtf16(decoded, bytes, file)
  const text = decoded[0] === '\ufeff' ? decoded.slice(1) : decoded
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text
}

/** Half a character is what appending UTF-8 leaves, and zeros are what UTF-32 and binary files have. */
function refuseDamagedUtf16(decoded: string, bytes: Buffer, file: string): void {
  const at = bytes.length % 2 ? decoded.length - 1 : decoded.indexOf('\0')
  if (at < 0) return
  throw fault('This file is not UTF-16 throughout: it is cut short, UTF-32, or not text.', SAVE_AS_UTF8, {
    file,
    line: positionAt(decoded, at).line,
  })
}

export function refuseOversized(size: number, file: string): void {
  if (size > LARGEST_TEXT) {
    throw fault('This file is over the limit of 16 MB for text.', 'Split it, or move it to _src/assets.', { file })
  }
}

/** Decodes with nothing dropped or changed. */
export function decodeAs(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'utf-8') return bytes.toString()
  // Without `stream`, some releases of Node read Windows-1252 as Latin-1 and lose its quotes and dashes.
  const decoder = new TextDecoder(encoding, { ignoreBOM: true })
  return decoder.decode(bytes, { stream: true }) + decoder.decode()
}

export function detectEncoding(bytes: Buffer, file: string): Encoding {
  const mark = bytes.toString('hex', 0, 4)
  if (mark === 'fffe0000' || mark === '0000feff') throw fault('This file is UTF-32.', SAVE_AS_UTF8, { file, line: 1 })
  if (mark.startsWith('fffe')) return 'utf-16le'
  if (mark.startsWith('feff')) return 'utf-16be'
  const utf8 = isUtf8(bytes)
  const wide = bytes.includes(0) ? guessUtf16(bytes, utf8) : undefined
  if (wide) return wide
  if (utf8 && !bytes.includes('\x1b$B')) return 'utf-8'

  const text = decodeAs(bytes, 'windows-1252')
  const garbled = mark.startsWith('efbbbf') ? text.slice(3).search(/[^\0-~]/) + 3 : text.search(UNLIKE_WESTERN_TEXT)
  if (garbled < 0) return 'windows-1252'
  throw fault(
    'This file is not UTF-8, UTF-16 or Windows-1252: it is in another encoding, or mixes two.',
    `${SAVE_AS_UTF8} For example: iconv -f SHIFT_JIS -t UTF-8, with the encoding that it is in.`,
    { file, line: positionAt(text, garbled).line },
  )
}

/** In UTF-16, every other byte of an ASCII character is zero, and text in any script has ASCII spaces or line ends. */
function guessUtf16(bytes: Buffer, utf8: boolean): Encoding | undefined {
  const sample = bytes.subarray(0, 4096)
  const isGap = (byte: number | undefined): boolean => byte === 0x20 || byte === 0x0a
  const zeros = { even: 0, odd: 0 }
  const gaps = { all: 0, little: 0, big: 0 }
  for (let at = 0; at < sample.length; at += 2) {
    const [first, second] = [sample[at], sample[at + 1]]
    if (first === 0) zeros.even++
    if (second === 0) zeros.odd++
    if (isGap(first) || isGap(second)) gaps.all++
    if (isGap(first) && second === 0) gaps.little++
    if (first === 0 && isGap(second)) gaps.big++
  }
  const isStrayZero = utf8 && zeros.even + zeros.odd < sample.length / 8 && gaps.little + gaps.big <= gaps.all / 2
  // Gaps decide first, since a character such as 一 has its zero on the other side.
  const lean = gaps.little - gaps.big || zeros.odd - zeros.even
  if (lean === 0 || isStrayZero) return undefined
  return lean > 0 ? 'utf-16le' : 'utf-16be'
}

/** What text in another encoding looks like when it is read as Windows-1252. */
const UNLIKE_WESTERN_TEXT = new RegExp(
  [
    '[\\x81\\x8d\\x8f\\x90\\x9d]|\\x1b\\$B', // bytes with no meaning, and the escape of ISO-2022-JP
    '[À-ÿ]{4}|[¡-ÿ]{3}(?<=[À-ÿ].?.?)[¡-ÿ]{2}', // whole words of Cyrillic, Greek, Hebrew or Chinese
    '[ÂÃ][\\xa0-¿]|â€', // UTF-8 with a stray byte elsewhere
    '\\p{L}[£¥¦¨¬¯±³¸¹¼½¾¿]\\p{L}', // the letters of Central European code pages
    '\\p{Ll}[ŠŒŽŸ‚ƒ„†‡ˆ‰˜]\\p{Ll}|\\p{Ll}[ŽŸ‚ˆ]', // the accents of Mac OS Roman and DOS
    '[ƒ‚ˆ‰‹][^\\s\\d][ƒ‚ˆ‰‹]', // Shift JIS
  ].join('|'),
  'u',
)
