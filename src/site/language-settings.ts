import type { LanguageSettings } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { isLanguageCode, languageKey } from '../base/locale.ts'
import { looseKey } from '../base/names.ts'
import { isContained } from '../base/paths.ts'
import { isPlainObject, type PlainObject } from '../base/values.ts'

export interface CheckedLanguage extends Pick<LanguageSettings, 'name' | 'dir'> {
  code: string
  prefix: string
  /** What replaces keys of the config. */
  fields: PlainObject
}

const EXAMPLE = "Write: site.languages({ en: { name: 'English' }, fr: { name: 'Français' } })"
/** plainsite acts on these before routes.ts runs. */
const SITE_WIDE = ['url', 'dest', 'timezone', 'smartpunctuation', 'externalfolders']

/** What `site.languages` was given, if it is sound. */
export function checkedLanguages(given: unknown): CheckedLanguage[] {
  if (!isPlainObject(given) || Object.keys(given).length === 0)
    throw fault('site.languages needs an object with a key for each language.', EXAMPLE)
  const languages = Object.entries(given).map(([code, settings], index) => checked(code, settings ?? {}, index === 0))
  for (const language of languages) {
    const twin = languages.find(({ code }) => languageKey(code) === languageKey(language.code))
    if (twin !== language) throw fault(`The language "${language.code}" is named twice.`, 'Keep one.')
    const rival = languages.find(({ prefix }) => prefix.toLowerCase() === language.prefix.toLowerCase())
    if (rival !== language) {
      const message = `The pages of "${rival?.code}" and of "${language.code}" would both be under /${language.prefix}.`
      throw fault(message, 'Give one of them another prefix.')
    }
  }
  return languages
}

function checked(written: string, settings: unknown, isDefault: boolean): CheckedLanguage {
  const code = written.replaceAll('_', '-')
  if (!isLanguageCode(code))
    throw fault(`"${written}" is not a language code.`, 'Use one such as fr, pt-BR or zh-Hant.')
  if (!isPlainObject(settings)) throw fault(`The settings of "${written}" should be an object.`, EXAMPLE)
  const { name, dir, prefix = isDefault ? '' : code, config, ...others } = settings as LanguageSettings
  if (dir !== undefined && dir !== 'ltr' && dir !== 'rtl')
    throw fault(`"${dir}" is not a direction of writing.`, "Use 'ltr' or 'rtl'.")
  const folder = typeof prefix === 'string' ? prefix.replace(/^\/+|\/+$/g, '') : undefined
  if (folder === undefined || /[:?#]/.test(folder) || (folder && !isContained(folder)))
    throw fault(`The prefix of "${written}" is not a folder of the site.`, `Write: prefix: '${code}'`)
  const fields = { ...others, ...config }
  const fixed = Object.keys(fields).find((key) => SITE_WIDE.includes(looseKey(key)))
  if (fixed) throw fault(`"${fixed}" is the same for all languages.`, 'Set it in config.yml.')
  return { code, name, dir, prefix: folder && `${folder}/`, fields }
}
