const UNACCENTED: Record<string, string> = { ß: 'ss', æ: 'ae', Æ: 'AE', ø: 'o', Ø: 'O', đ: 'd', Đ: 'D', ł: 'l', Ł: 'L' }

/** A name as Hexo puts it in a URL. `letterCase` is 1 for lower case and 2 for upper; otherwise the case stays. */
export function slugize(name: string, letterCase?: unknown): string {
  const slug = name
    .replace(/\p{Script=Latin}/gu, (letter) => UNACCENTED[letter] ?? letter.normalize('NFD').charAt(0))
    .replace(/[\s!-/:-@[-`{-~]+/g, '-')
    .replace(/\p{Cc}|^-|-$/gu, '')
  return letterCase === 1 ? slug.toLowerCase() : letterCase === 2 ? slug.toUpperCase() : slug
}
