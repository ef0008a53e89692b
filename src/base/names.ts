const looseKeys = new Map<string, string>()

/** The form in which `Display Name`, `display_name` and `displayName` are one key. */
export function looseKey(key: string): string {
  let loose = looseKeys.get(key)
  if (loose === undefined) {
    loose = key.replace(/^:|[\s_-]/g, '').toLowerCase()
    if (looseKeys.size < 10_000) looseKeys.set(key, loose)
  }
  return loose
}

/** A member of any object, found by its loose key where the exact one is absent. */
export function looseGet(object: unknown, key: string): unknown {
  if (object === undefined || object === null) return undefined
  const members = Object(object) as Record<string, unknown>
  const exact = members[key]
  if (exact !== undefined) return exact
  const wanted = looseKey(key)
  const match = memberNames(members).find((name) => looseKey(name) === wanted)
  return match === undefined ? undefined : members[match]
}

/** An object's own keys and the getters of its class. */
export function memberNames(object: object): string[] {
  const getters = Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(object) ?? {}))
    .filter(([name, descriptor]) => descriptor.get && name !== '__proto__')
    .map(([name]) => name)
  return [...Object.keys(object), ...getters]
}

/** macOS gives `é` as two code points and most keyboards as one. Every name is kept as one. */
export function normalName(name: string): string {
  return /[^ -~]/.test(name) ? name.normalize('NFC') : name
}

/** Orders by code unit, which is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0
}

export function slugify(text: string): string {
  return text
    .normalize('NFD')
    .replace(/(?<=[a-z])\p{M}+|['’]/giu, '')
    .normalize('NFC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\p{M}]+/gu, '-')
    .replace(/^-|-$/g, '')
}

const SYMBOL_NAMES: Record<string, string> = { '+': 'plus', '#': 'sharp', '.': 'dot', '/': 'slash', '&': 'and' }

/**
 * A tag's slug, which is also its identity. Symbols are spelled out instead of dropped, so `C`, `C++` and `C#` differ
 * without regard to which other tags exist.
 */
export function tagSlug(name: string): string {
  if (/^[a-z\d]+$/.test(name)) return name
  const spell = (symbol: string): string => `-${SYMBOL_NAMES[symbol] ?? `u${symbol.codePointAt(0)?.toString(16)}`}-`
  const slug = normalName(name)
    .toLowerCase()
    .replace(/\p{Variation_Selector}/gu, '')
    .replace(/[^\p{L}\p{N}\p{M}\s_.-]|(?<![\p{L}\p{N}])\.|\.(?![\p{L}\p{N}])/gu, spell)
    .replace(/[\s-]+/g, '-')
    .replace(/^-|-$/g, '')
  return slug || 'dash'
}

/** Files that editors and file managers leave behind. */
export function isLitter(name: string): boolean {
  return /^(\.DS_Store|Thumbs\.db|desktop\.ini|4913|#.*#|\.#.*|\._.*|\..*\.sw[a-px])$|~$|___jb_(tmp|old)___$/i.test(
    name,
  )
}

const COMMA = /[,，、]/

/** The words of a list written as `a, b`, as `a b` or as a list. */
export function wordsOf(value: unknown): string[] {
  if (value === undefined || value === null) return []
  const text = String(value)
  const words = Array.isArray(value)
    ? value.flat().map((word) => String(word ?? ''))
    : text.split(COMMA.test(text) ? COMMA : /\s/)
  return words.map((word) => word.trim()).filter(Boolean)
}

/** Reads `true`, `yes` and `on` as YAML 1.1 did. */
export function isYes(value: unknown): boolean {
  return /^(true|yes|on|1)$/i.test(String(value))
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}
