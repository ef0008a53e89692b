import type { WordValues } from '../api/index.ts'
import { fault, problemsOf, SiteError } from '../base/errors.ts'
import { once, remember } from '../base/lazy.ts'
import { broadening, languageKey, pluralFormOf } from '../base/locale.ts'
import { looseGet } from '../base/names.ts'
import { extensionOf, folderOf, nameOf, SOURCE_FOLDER, withoutExtension } from '../base/paths.ts'
import { isPlainObject, type PlainObject } from '../base/values.ts'
import { en, type Word } from '../base/words/en.ts'
import { OWN_WORDS } from '../base/words/index.ts'
import { parseData } from '../sources/formats.ts'
import { lineOfKey } from '../sources/front-matter.ts'
import type { Sources } from '../sources/sources.ts'
import { Subject, splitMember } from '../tracking/subject.ts'
import type { Tracker } from '../tracking/tracker.ts'
import type { Languages } from './languages.ts'

export const WORDS_FOLDER = `${SOURCE_FOLDER}/i18n`
const WHOLE_FILE = '\0'
const NO_WORDS: FileWords = new Map()
const FORM = /^(zero|one|two|few|many|other|\d+)$/
/** `{name}`, and the `{{name}}` and `{{ .Name }}` of files that were written for other tools. */
const MARK = /\{\{\s*\.?([\p{L}\d_]+)\s*\}\}|\{([\p{L}\d_]+)\}/gu

/** A word, and the code of the language that it is in, whose plural rules it follows. */
type Found = [word: Word, code: string]

/** A file's words. A fault is kept until its key is asked for, since a site may load the file for other uses too. */
type FileWords = Map<string, Word | SiteError>

/** The texts that `t` gives. Each key is a read of its own in each language. */
export class Words extends Subject {
  readonly #sources: Sources
  readonly #languages: Languages
  readonly #parsed = new Map<string, FileWords>()
  /** Every page says the words of its layout. */
  readonly #found = new Map<string, Found | undefined>()
  readonly #files = once(() => {
    const files = this.#sources.list(WORDS_FOLDER).filter((file) => folderOf(file) === WORDS_FOLDER)
    const known = files.filter((file) => /^(ya?ml|json|toml)$/.test(extensionOf(file)))
    return new Map(known.map((file) => [languageKey(withoutExtension(nameOf(file))), file]))
  })

  constructor(tracker: Tracker, sources: Sources, languages: Languages) {
    super(tracker, 'words')
    this.#sources = sources
    this.#languages = languages
  }

  /** A key's text in the current language. A key that no language has is its own text. */
  say(key: string, values?: WordValues | number): string {
    const found = this.read(`${this.#languages.current.code} ${key}`) as Found | undefined
    const named = typeof values === 'number' ? { count: values } : values
    return (found ? formOf(found, Number(named?.count)) : String(key)).replace(MARK, (mark, first, second) => {
      const value = looseGet(named, first ?? second)
      return value === undefined ? mark : String(value ?? '')
    })
  }

  value(member: string): Found | undefined {
    return this.tracker.isSettingUp ? this.#find(member) : remember(this.#found, member, this.#find)
  }

  readonly #find = (member: string): Found | undefined => {
    const [code, key] = splitMember(member)
    return (
      this.inLanguage(code, key) ?? this.inLanguage(this.#languages.default.code, key) ?? this.inLanguage('en', key)
    )
  }

  /** The site's own word comes before ours, and that for `pt-BR` before that for `pt`. */
  inLanguage(code: string, key: string): Found | undefined {
    const codes = broadening(code)
    const ours = (it: string): Word | undefined => {
      const words: Record<string, Word> = OWN_WORDS[it] ?? {}
      return Object.hasOwn(words, key) ? words[key] : undefined
    }
    const word = [...codes.map((it) => this.#ofSite(it, key)), ...codes.map(ours)].find((it) => it !== undefined)
    return word === undefined ? undefined : [word, code]
  }

  /** The keys in the site's file for exactly this language. */
  keysOf(code: string): string[] {
    const words = this.#wordsIn(code)
    const isForm = (key: string): boolean => typeof words.get(withoutExtension(key)) === 'object' && key.includes('.')
    return [...words.keys()].filter((key) => !isForm(key) && !(words.get(key) instanceof SiteError))
  }

  #ofSite(code: string, key: string): Word | undefined {
    const words = this.#wordsIn(code)
    // Until a site names its languages, plainsite's own words must not depend on what its files are like.
    const isLenient = !this.#languages.areNamed && (Object.hasOwn(en, key) || key.startsWith('quotes.'))
    const word = words.get(key) ?? words.get(WHOLE_FILE)
    if (!(word instanceof SiteError)) return word
    if (isLenient) return undefined
    throw word
  }

  #wordsIn(code: string): FileWords {
    const file = this.#files().get(languageKey(code))
    return file ? remember(this.#parsed, file, () => readWords(file, () => this.#sources.text(file))) : NO_WORDS
  }

  /** The file that has, or should have, a language's words. */
  fileOf(code: string): string {
    return this.#files().get(languageKey(code)) ?? `${WORDS_FOLDER}/${code}.yml`
  }

  override signMember(member: string): string {
    // The page that asked must be rendered, so that it reports a fault in the file.
    try {
      return super.signMember(member)
    } catch {
      return 'a fault'
    }
  }

  describe(member: string): string {
    const [code, key] = splitMember(member)
    return `"${key}" in ${this.fileOf(code).slice(SOURCE_FOLDER.length + 1)}`
  }

  override sourceOf(member: string): string {
    return this.fileOf(splitMember(member)[0])
  }
}

function formOf([word, code]: Found, count: number): string {
  if (typeof word === 'string') return word
  const counted = Number.isNaN(count) ? undefined : (word[count] ?? word[pluralFormOf(code, count)])
  return counted ?? word.other ?? (Object.values(word).at(-1) as string)
}

/** Nested keys are joined with dots. */
function readWords(file: string, text: () => string): FileWords {
  const words: FileWords = new Map()
  const isText = (value: unknown): boolean => typeof value !== 'object'
  const take = (fields: PlainObject, path: string): void => {
    for (const [name, value] of Object.entries(fields)) {
      const key = path + name
      if (isPlainObject(value)) {
        const forms = Object.entries(value).filter(([form, it]) => FORM.test(form) && isText(it))
        if (forms.length) words.set(key, Object.fromEntries(forms.map(([form, it]) => [form, String(it)])))
        take(value, `${key}.`)
      } else if (isText(value)) words.set(key, String(value))
      else if (value !== null) {
        const remedy = `Write one text, in quotes if it starts with [ or {: ${name}: "…"`
        words.set(
          key,
          fault(`"${key}" is a list, and should be a text.`, remedy, { file, line: lineOfKey(text(), name) }),
        )
      }
    }
  }
  try {
    const fields = parseData(text(), file) ?? {}
    if (isPlainObject(fields)) take(fields, '')
    else throw fault('This should be a set of keys and texts.', 'Write each as "key: text".', { file, line: 1 })
  } catch (error) {
    words.set(WHOLE_FILE, new SiteError(problemsOf(error, { file })))
  }
  return words
}
