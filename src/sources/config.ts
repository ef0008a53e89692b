import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { isTimezone } from '../base/date.ts'
import { fault, type Problem, type SiteError } from '../base/errors.ts'
import { readIfPresent, realPath } from '../base/files.ts'
import { isYes, looseGet, looseKey } from '../base/names.ts'
import { decodePath, SOURCE_FOLDER } from '../base/paths.ts'
import { isOneSlipFrom } from '../base/suggest.ts'
import type { PlainObject } from '../base/values.ts'
import { decodeText } from './decode.ts'
import { asFields, parseData } from './formats.ts'
import { lineOfKey } from './front-matter.ts'

/** config.yml, and the settings in it that plainsite itself uses. */
export interface Settings {
  file: string
  fields: PlainObject
  /** Scheme and host, or nothing if `url` has none. */
  origin: string
  /** The path that the site is published under, decoded, with a `/` at each end. */
  base: string
  timezone: string
  dest: string
  smartPunctuation: boolean
  /** Folders outside the site that links and `site.load` may lead to. */
  externalFolders: string[]
}

/** The config may hold any key, so only near misses of these long ones are taken for typos. */
const TYPO_PRONE = ['timezone', 'smart_punctuation', 'excerpt_separator', 'external_folders']

/** The site that a folder is in. */
export function findRoot(from = '.'): string {
  const start = resolve(from)
  for (let folder = start; existsSync(start); folder = dirname(folder)) {
    if (existsSync(join(folder, SOURCE_FOLDER))) return realPath(folder)
    if (dirname(folder) === folder) break
  }
  throw fault(
    `There is no site at ${start}: ${existsSync(start) ? `neither it nor a folder above it has a ${SOURCE_FOLDER} folder` : 'that folder does not exist'}.`,
    'Start one with "plainsite init", or name one with --root.',
  )
}

export function readSettings(root: string, warn?: (warning: Problem) => void): Settings {
  const names = ['config.yml', 'config.yaml'].map((name) => `${SOURCE_FOLDER}/${name}`)
  const file = names.find((name) => existsSync(join(root, name))) ?? (names[0] as string)
  const text = decodeText(readIfPresent(join(root, file)) ?? Buffer.alloc(0), file, warn)
  const fields = asFields(parseData(text, file), { file, line: 1 }, text)

  const wrong = (key: string, message: string, remedy: string): SiteError =>
    fault(message, remedy, { file, line: lineOfKey(text, key) })
  const setting = (key: string): string | undefined => {
    const value = looseGet(fields, key) ?? ''
    if (typeof value === 'object') throw wrong(key, `"${key}" should be one value.`, `Write it on one line: ${key}: …`)
    return String(value).trim() || undefined
  }

  for (const key of warn ? Object.keys(fields) : []) {
    const meant = TYPO_PRONE.find((it) => it[0] === key[0] && isOneSlipFrom(looseKey(it), looseKey(key)))
    if (meant && key !== `${meant}s` && looseGet(fields, meant) === undefined)
      warn?.({
        file,
        line: lineOfKey(text, key),
        message: `plainsite does not act on "${key}".`,
        remedy: `Did you mean "${meant}"?`,
      })
  }

  const url = setting('url') ?? '/'
  const address = /^(https?:\/\/|\/(?!\/))/i.test(url) ? URL.parse(url, 'http://unknown') : null
  if (!address) throw wrong('url', `"${url}" is not a web address.`, 'Give it in full: url: https://example.com/')
  const timezone = setting('timezone') ?? 'UTC'
  if (!isTimezone(timezone)) {
    throw wrong('timezone', `"${timezone}" is not a time zone.`, 'Use a name such as Europe/Paris or UTC.')
  }
  return {
    file,
    fields,
    origin: url.startsWith('/') ? '' : address.origin,
    base: decodePath(address.pathname).replace(/\/*$/, '/'),
    timezone,
    smartPunctuation: isYes(looseGet(fields, 'smart_punctuation')),
    dest: setting('dest') ?? 'public',
    externalFolders: [looseGet(fields, 'external_folders') ?? []]
      .flat()
      .map((folder) => realPath(resolve(root, String(folder)))),
  }
}
