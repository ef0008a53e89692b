import type { Fields } from './content.ts'

/** Prints as its code. */
export interface Language {
  /** Such as `fr` or `pt-BR`. */
  readonly code: string
  readonly name: string
  readonly dir: 'ltr' | 'rtl'
  /** Its home page. */
  readonly url: string
  /** False for the English of a site that does not call `site.languages`. */
  readonly isDeclared: boolean
}

export interface LanguageSettings {
  /** Default: what the language calls itself. */
  name?: string
  /** The folder of its pages. Default: its code, and none for the first language. */
  prefix?: string
  /** Default: that of the script in which it is written. */
  dir?: 'ltr' | 'rtl'
  /** Keys of the config that have another meaning here, such as the site's `name`. */
  config?: Fields
  /** Any other key replaces that of the config. */
  [key: string]: unknown
}

export interface LanguagesOptions {
  /** Show each post of the first language in the languages into which it is not translated. */
  fallback?: boolean
  /** `false` leaves `lang`, `dir`, `hreflang` and canonical links to your templates. */
  annotate?: boolean
}

/** A page in one language. */
export interface Alternate {
  readonly lang: Language
  readonly url: string
}

/** What a text's `{name}` marks are replaced with. `count` also chooses the plural form. */
export interface WordValues {
  count?: number
  [name: string]: unknown
}
