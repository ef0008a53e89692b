// Hugo's config, from wherever and in whichever format it is written. Its keys are all in lower case here.
import { nameOf, withoutExtension } from '../../base/paths.ts'
import { isPlainObject, type PlainObject } from '../../base/values.ts'
import { parseData } from '../../sources/formats.ts'
import { attempt, readHeader } from '../document.ts'
import type { OldSite } from '../old-site.ts'

export const DATA_FILE = /\.(toml|ya?ml|json)$/
/** In the order in which Hugo looks for them. */
const TOP_FILES = ['hugo', 'config'].flatMap((name) => ['toml', 'yaml', 'yml', 'json'].map((it) => `${name}.${it}`))

export const fieldsOf = (value: unknown): PlainObject => (isPlainObject(value) ? value : {})
export const textsOf = (value: unknown): string[] => [value ?? []].flat().flatMap((it) => String(it ?? '') || [])
export const isOn = (value: unknown): boolean => String(value) === 'true'

/** A value by a path such as `markup.goldmark`. */
export const at = (value: unknown, path: string): unknown =>
  path.split('.').reduce((it, key) => fieldsOf(it)[key], value) ?? undefined

/** Without the keys that say nothing. */
export const given = (fields: PlainObject): PlainObject =>
  Object.fromEntries(
    Object.entries(fields).filter(([, it]) => it && (typeof it !== 'object' || Object.keys(it).length > 0)),
  )

export function lowered(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(lowered)
  if (!isPlainObject(value)) return value
  return Object.entries(value).reduce((all, [key, it]) => merged(all, { [key.toLowerCase()]: lowered(it) }), {})
}

export function merged(under: PlainObject, over: PlainObject): PlainObject {
  const both = Object.entries(over).map(([key, it]) => {
    const had = under[key]
    return [key, isPlainObject(it) && isPlainObject(had) ? merged(had, it) : it]
  })
  return { ...under, ...Object.fromEntries(both) }
}

/** Hugo takes YAML that plainsite refuses, such as a key given twice. */
export function readData(old: OldSite, path: string): unknown {
  const text = old.text(path)
  if (!/\.ya?ml$/.test(path)) return parseData(text, path)
  return attempt(() => parseData(text, path)).value ?? readHeader(text, path).fields
}

export function configFiles(old: OldSite): string[] {
  const inFolders = ['config/_default', 'config/production'].flatMap((folder) => old.list(folder))
  return [TOP_FILES.find((path) => old.has(path)) ?? [], inFolders.filter((path) => DATA_FILE.test(path))].flat()
}

/** `params.toml` holds what is under `params`, and `languages.fr.toml` what is under `languages.fr`. */
function placed(path: string, value: unknown): PlainObject {
  const [key = '', language] = withoutExtension(nameOf(path)).toLowerCase().split('.')
  const inner = Object.keys(fieldsOf(value)).join() === key ? fieldsOf(value)[key] : value
  if (!language) return /^(hugo|config)$/.test(key) ? fieldsOf(value) : { [key]: inner }
  return { languages: { [language]: /^(menus?|params)$/.test(key) ? { [key]: inner } : fieldsOf(inner) } }
}

const byWeight = (named: PlainObject): string[] =>
  Object.keys(named).sort((a, b) => Number(at(named[a], 'weight') ?? 0) - Number(at(named[b], 'weight') ?? 0))

export interface Language {
  code: string
  /** The whole config, as it is in this language. */
  config: PlainObject
  /** The folder of its content, unless it shares that of the site. */
  folder?: string
  isDisabled: boolean
}

export class Config {
  readonly fields: PlainObject
  readonly files: string[]
  /** The default one first. A site that names none has one all the same. */
  readonly languages: [Language, ...Language[]]
  /** Where files are looked for: the site, and then its themes. Each is empty or ends in a slash. */
  readonly roots: string[]

  constructor(old: OldSite) {
    this.files = configFiles(old)
    this.fields = this.files.reduce((all, path) => merged(all, placed(path, lowered(readData(old, path)))), {})
    const imported = [this.get('module.imports') ?? []].flat().flatMap((it) => textsOf(at(it, 'path')))
    const themes = [...textsOf(this.get('theme')), ...imported]
    const places = themes.flatMap((it) => [
      `${this.#folder('themesdir', 'themes')}/${it}`,
      `_vendor/${it}`,
      `themes/${nameOf(it)}`,
    ])
    this.roots = ['', ...new Set(places.filter((it) => old.list(it).length).map((it) => `${it}/`))]

    const named = fieldsOf(this.get('languages'))
    const codes = byWeight(named)
    const first = String(
      this.get('defaultcontentlanguage') ?? ('en' in named ? 'en' : (codes[0] ?? 'en')),
    ).toLowerCase()
    const others = codes.filter((code) => code !== first)
    this.languages = [this.#language(first), ...others.map((code) => this.#language(code))]
  }

  get(path: string): unknown {
    return at(this.fields, path)
  }

  get published(): Language[] {
    return this.languages.filter((it) => !it.isDisabled)
  }

  /** The default role and version, if the site was published for several. No other is carried over. */
  get edition(): Record<string, string> {
    const names = ['role', 'version'].flatMap((it) => {
      const [first] = byWeight(fieldsOf(this.get(`${it}s`)))
      return first ? [[`${it}s`, String(this.get(`defaultcontent${it}`) ?? first)]] : []
    })
    return Object.fromEntries(names)
  }

  /** The folders that make up `content`, `static` or another of Hugo's, each with its place in that. */
  mounts(target: string, key: string): { source: string; within: string; lang?: string }[] {
    const mounts = [this.get('module.mounts') ?? []].flat().flatMap((mount) => {
      const [top, ...rest] = tidy(at(mount, 'target')).split('/')
      const within = rest.map((it) => `${it}/`).join('')
      const lang = textsOf(at(mount, 'lang') ?? at(mount, 'sites.matrix.languages'))[0]?.toLowerCase()
      return top === target ? { source: tidy(at(mount, 'source')), within, lang } : []
    })
    return mounts.length ? mounts : textsOf(this.get(key) ?? target).map((it) => ({ source: tidy(it), within: '' }))
  }

  #folder(key: string, usual: string): string {
    return tidy(this.get(key) ?? usual)
  }

  #language(code: string): Language {
    const own = fieldsOf(fieldsOf(this.get('languages'))[code])
    const folder = own.contentdir ? tidy(own.contentdir) : undefined
    // A language's menu replaces the site's, under either of its names.
    const { menu, menus, ...shared } = this.fields
    return {
      code,
      config: merged({ ...shared, menus: own.menu ?? own.menus ?? menu ?? menus }, own),
      folder: folder === this.#folder('contentdir', 'content') ? undefined : folder,
      isDisabled: isOn(own.disabled) || textsOf(this.get('disablelanguages')).some((it) => it.toLowerCase() === code),
    }
  }
}

/** Where a file is in the folder that it is mounted in. A mount may be of one file. */
export const mountedAt = ({ source, within }: { source: string; within: string }, path: string): string =>
  path === source ? within.slice(0, -1) : within + path.slice(source.length + 1)

export const tidy = (folder: unknown): string => String(folder).replace(/^\.\/|\/+$/g, '')
