// Emphasis by CommonMark's own rule, for `site.markdown`. plainsite is more lenient beside Chinese, Japanese and Korean.

const BESIDE_MARK = /[^\p{ASCII}](?=[*_])|(?<=[*_])[^\p{ASCII}]/gu

/**
 * In `**注意：**后` the asterisks are printed, since a mark that follows punctuation ends nothing before a letter. With
 * `onlyAscii`, as in marked before version 5, `：` and `，` count as letters.
 */
export function strictEmphasis({ onlyAscii = false } = {}): object {
  const asAscii = (text: string): string =>
    text.replace(/[^\p{ASCII}]/gu, (it) =>
      (/\s/.test(it) ? ' ' : !onlyAscii && /[\p{P}\p{S}]/u.test(it) ? '.' : 'a').repeat(it.length),
    )
  function emStrong(this: object, text: string, masked: string, before = '') {
    const next = /^(?:\*+|_+)(.)/u.exec(text)?.[1]
    if (!next) return false
    const isBeforeLetter = text[0] === '*' && asAscii(next).startsWith('a')
    return Object.getPrototypeOf(this).emStrong.call(this, text, masked, isBeforeLetter ? '' : asAscii(before))
  }
  return { hooks: { emStrongMask: (masked: string) => masked.replace(BESIDE_MARK, asAscii) }, tokenizer: { emStrong } }
}
