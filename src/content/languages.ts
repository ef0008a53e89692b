import type { Language } from '../api/index.ts'
import { collatorOf, directionOf, languageKey, ownNameOf } from '../base/locale.ts'
import { splitMember } from '../tracking/subject.ts'
import type { Tracker } from '../tracking/tracker.ts'
import { Entity } from '../tracking/view.ts'
import type { FieldsEntity } from './fields.ts'

/** Ends the address of what exists once in each language. No path holds it. */
const MARK = '//'

export interface LanguageOrigin {
  code: string
  name?: string
  dir?: 'ltr' | 'rtl'
  /** Empty, or a folder with a `/` at its end. */
  prefix: string
  /** The link to that folder. */
  url: string
  config: FieldsEntity
  /** False for the English of a site that names no language. */
  isNamed: boolean
}

export const addressIn = (code: string, address: string): string => address + MARK + code

export class LanguageEntity extends Entity<Language> {
  readonly code: string
  readonly prefix: string
  readonly url: string
  readonly config: FieldsEntity
  /** The code for Intl. Nothing in a site that names no language, whose dates and order do not depend on Node's data. */
  readonly locale: string | undefined
  readonly #origin: LanguageOrigin
  #compare: ((a: string, b: string) => number) | undefined

  constructor(tracker: Tracker, origin: LanguageOrigin) {
    super(tracker, origin.isNamed ? addressIn(origin.code, 'language ') : 'language ')
    this.#origin = origin
    this.code = origin.code
    this.prefix = origin.prefix
    this.url = origin.url
    this.config = origin.config
    this.locale = origin.isNamed ? origin.code : undefined
  }

  /** The address of this language's own post, category, tag or the like. */
  own(address: string): string {
    return this.locale ? addressIn(this.code, address) : address
  }

  /** A member of a subject that all languages share, as this one reads it. */
  asking(member: string): string {
    return this.locale ? `in ${this.code} ${member}` : member
  }

  /** Orders names as its dictionaries do. Nothing in a site that names no language. */
  get compare(): ((a: string, b: string) => number) | undefined {
    if (this.locale) this.#compare ??= collatorOf(this.locale)
    return this.#compare
  }

  override member(key: string): unknown {
    return key === 'tojson' ? undefined : this.read(key)
  }

  value(member: string): unknown {
    if (member === 'name') return this.#origin.name ?? ownNameOf(this.code)
    if (member === 'dir') return this.#origin.dir ?? directionOf(this.code)
    if (member === 'isdeclared') return this.#origin.isNamed
    return member === 'code' ? this.code : member === 'url' ? this.url : undefined
  }

  describe(member: string): string {
    return `${member} of the language ${this.code}`
  }

  keys(): string[] {
    return ['code', 'name', 'dir']
  }

  text(): string {
    return this.code
  }
}

/** An address without its language, and the code of that. */
export function splitAddress(address: string): [address: string, code: string | undefined] {
  const at = address.lastIndexOf(MARK)
  return at < 0 ? [address, undefined] : [address.slice(0, at), address.slice(at + MARK.length)]
}

/** The languages of a site, and which of them is meant at the moment. */
export class Languages {
  /** The first is the default. */
  all: LanguageEntity[]
  hasFallback = false
  /** The language whose own `site` is being called, if one is. */
  calling: LanguageEntity | undefined
  readonly #ofPage: () => LanguageEntity | undefined
  #byKey = new Map<string, LanguageEntity>()

  constructor(unnamed: LanguageEntity, ofPage: () => LanguageEntity | undefined) {
    this.all = [unnamed]
    this.#ofPage = ofPage
  }

  name(languages: LanguageEntity[], hasFallback: boolean): void {
    this.all = languages
    this.hasFallback = hasFallback
    this.#byKey = new Map(languages.map((language) => [languageKey(language.code), language]))
  }

  get areNamed(): boolean {
    return this.#byKey.size > 0
  }

  get default(): LanguageEntity {
    return this.all[0] as LanguageEntity
  }

  /** The language that was asked for, or that of the page at hand. */
  get chosen(): LanguageEntity | undefined {
    return this.calling ?? this.#ofPage()
  }

  get current(): LanguageEntity {
    return this.chosen ?? this.default
  }

  /** A named language by its code, in any case and with `_` or `-`. */
  find(code: string): LanguageEntity | undefined {
    return this.areNamed ? (this.#byKey.get(code) ?? this.#byKey.get(languageKey(code))) : undefined
  }

  /** The language that an address belongs to, if the site still has it. */
  ofAddress(address: string): LanguageEntity | undefined {
    const code = splitAddress(address)[1]
    return code === undefined ? (this.areNamed ? undefined : this.default) : this.find(code)
  }

  /** Undoes `asking`. */
  splitRead(asked: string): [language: LanguageEntity, member: string] {
    if (!asked.startsWith('in ')) return [this.default, asked]
    const [code, member] = splitMember(asked.slice('in '.length))
    return [this.find(code) ?? this.default, member]
  }

  within<Value>(language: LanguageEntity | undefined, run: () => Value): Value {
    const outer = this.calling
    this.calling = language
    try {
      return run()
    } finally {
      this.calling = outer
    }
  }

  /** The language that a path's first folder names, and the rest of the path. */
  splitFolder(path: string): [LanguageEntity | undefined, string] {
    const slash = this.areNamed ? path.indexOf('/') : -1
    const language = slash < 0 ? undefined : this.find(path.slice(0, slash))
    return [language, language ? path.slice(slash + 1) : path]
  }

  /** The language that ends a name such as `hello.fr` or `feed.fr.xml`, and the name without it. */
  splitSuffix(name: string): [LanguageEntity | undefined, string] {
    const [, stem, code = '', output = ''] = (this.areNamed && SUFFIX.exec(name)) || []
    const language = stem ? this.find(code) : undefined
    return [language, language ? stem + output : name]
  }
}

const SUFFIX = /^(.*?[^/])\.([\w-]+)(\.(?:x?html?|xml|rss|atom|json|txt|webmanifest))?$/is
