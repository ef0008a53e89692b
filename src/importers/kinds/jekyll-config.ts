import { posix } from 'node:path'
import { isTimezone } from '../../base/date.ts'
import { fault } from '../../base/errors.ts'
import { looseGet } from '../../base/names.ts'
import { folderOf, isUnder, nameOf } from '../../base/paths.ts'
import { isPlainObject, type PlainObject } from '../../base/values.ts'
import { asFields, parseData } from '../../sources/formats.ts'
import { readConfig } from '../carry.ts'
import type { Header } from '../document.ts'
import type { Plan } from '../plan.ts'
import { withRubyBooleans } from './jekyll-fields.ts'
import { pluginsOf, themeFolderOf } from './jekyll-gems.ts'

const STYLES = new Map(
  Object.entries({
    date: '/:categories/:year/:month/:day/:title:output_ext',
    pretty: '/:categories/:year/:month/:day/:title/',
    ordinal: '/:categories/:year/:y_day/:title:output_ext',
    weekdate: '/:categories/:year/W:week/:short_day/:title:output_ext',
    none: '/:categories/:title:output_ext',
  }),
)
const ALWAYS_EXCLUDED = [
  'gemfiles',
  'Gemfile',
  'node_modules',
  'vendor/bundle/',
  'vendor/cache/',
  'vendor/gems/',
  'vendor/ruby/',
]
const FROM_THEME = /^(_layouts|_includes|_sass|_data|assets)\//

const listOf = (value: unknown): string[] =>
  [value ?? []]
    .flat()
    .filter((it) => it !== null && typeof it !== 'object')
    .map(String)
export const styleOrPattern = (permalink: string): string => STYLES.get(permalink) ?? permalink

/** A file that Jekyll would look at. */
export interface JekyllFile {
  /** In the old site. */
  path: string
  /** From the folder of the sources, or of the theme. */
  name: string
}

/** `_config.yml`, as Jekyll reads it. */
export class JekyllConfig {
  readonly header: Header & { path: string }
  readonly plugins: string[]
  readonly permalink: string
  /** What the URLs of pages and collections take over from it: `/`, `:output_ext` or nothing. */
  readonly permalinkEnding: string
  readonly timezone: string
  /** A theme whose files are not in the old site. */
  readonly missingTheme: string | undefined
  readonly #plan: Plan
  /** The old paths by name. The site's own files hide its theme's. */
  readonly #paths = new Map<string, string>()

  constructor(plan: Plan) {
    const { old } = plan
    this.#plan = plan
    const path = ['_config.yml', '_config.yaml', '_config.toml'].find((it) => old.has(it)) ?? '_config.yml'
    this.header = path.endsWith('.toml')
      ? { path, fields: asFields(parseData(old.text(path), path), { file: path, line: 1 }) }
      : withRubyBooleans(readConfig(plan, path))
    this.plugins = pluginsOf(old, this.header.fields)
    this.permalink = styleOrPattern(this.text('permalink') ?? 'date')
    this.permalinkEnding = /(\/|:output_ext)$/.exec(this.permalink)?.[0] ?? ''
    this.timezone = [this.text('timezone') ?? ''].find((it) => it && isTimezone(it)) ?? 'UTC'

    const source = this.folder('source', '.').replace(/^\.$/, '')
    if (source && old.list(source).length === 0)
      throw fault(
        `This site's sources are in ${source}, which is not in its folder.`,
        'In a copy, correct "source", and import that.',
        { file: path },
      )
    const theme = themeFolderOf(old, this.text('theme'))
    this.missingTheme = theme ? undefined : (this.text('remote_theme') ?? this.text('theme'))
    for (const it of theme ? old.list(theme) : []) {
      const name = it.slice(`${theme}/`.length)
      if (FROM_THEME.test(name)) this.#paths.set(name, it)
    }
    for (const it of old.list(source)) this.#paths.set(source ? it.slice(source.length + 1) : it, it)
  }

  text(key: string): string | undefined {
    return String(this.header.fields[key] ?? '').trim() || undefined
  }

  /** A value within the config, as `feed` and then `path`. */
  setting(...keys: string[]): unknown {
    return keys.reduce<unknown>((within, key) => looseGet(within, key), this.header.fields)
  }

  folder(key: string, usual: string): string {
    return posix.join('.', this.text(key) ?? usual).replace(/\/$/, '')
  }

  uses(plugin: string): boolean {
    return this.plugins.includes(`jekyll-${plugin}`) && this.setting(plugin, 'enabled') !== false
  }

  pathOf(name: string): string | undefined {
    return this.#paths.get(name)
  }

  /** The files in a folder whose fate is still open. */
  remaining(folder = ''): JekyllFile[] {
    return [...this.#paths]
      .filter(([name, path]) => isUnder(name, folder) && !this.#plan.account.has(path))
      .map(([name, path]) => ({ name, path }))
  }

  /** The `index.html` that jekyll-paginate repeats. */
  get paginated(): string | undefined {
    let folder = folderOf(posix.join('.', this.text('paginate_path') ?? '').replace(/:num.*/, ''))
    while (folder && !this.pathOf(`${folder}/index.html`)) folder = folderOf(folder)
    return Number(this.text('paginate')) >= 1 ? posix.join(folder, 'index.html') : undefined
  }

  /** The settings of each collection, the posts among them. */
  collections(): Map<string, PlainObject> {
    const { collections } = this.header.fields
    const entries = isPlainObject(collections)
      ? Object.entries(collections)
      : listOf(collections).map((label) => [label, {}] as const)
    return new Map(entries.map(([label, settings]) => [label, isPlainObject(settings) ? settings : {}]))
  }

  includes(name: string): boolean {
    const patterns = this.header.fields.include == null ? ['.htaccess'] : listOf(this.header.fields.include)
    return patterns.some((it) => matches(it, name))
  }

  /**
   * Whether Jekyll reads a file. Each folder on the way to it must pass too, other than those up to `within`, which is
   * one that Jekyll opens on purpose.
   */
  reads(name: string, within = ''): boolean {
    const excluded = [...listOf(this.header.fields.exclude), ...ALWAYS_EXCLUDED]
    const passes = (part: string): boolean => {
      const isExcluded = excluded.some((it) => matches(it, part) || (part !== name && tidy(it) === `${part}/`))
      const isSpecial = /^[._#~]|~$/.test(nameOf(part)) && !isUnder(within, part)
      // Only a bare name is compared with `include` here, so `_pages` lets in that folder and not its `_old`.
      return !part.endsWith('.') && (this.includes(nameOf(part)) || !(isExcluded || isSpecial))
    }
    const isNamed = listOf(this.header.fields.include).some((it) => tidy(it) === name)
    return isNamed || name.split('/').every((_, at, names) => passes(names.slice(0, at + 1).join('/')))
  }

  /** The front-matter defaults for a file. A longer path outranks a shorter, and then a type outranks none. */
  defaultsFor(name: string, type: string): PlainObject {
    const scope = (rule: unknown, key: string): string => String(looseGet(looseGet(rule, 'scope'), key) ?? '')
    const rank = (rule: unknown): number => scope(rule, 'path').length * 2 + (scope(rule, 'type') ? 1 : 0)
    const base = `${this.folder('collections_dir', '.')}/`
    const names = type !== 'pages' && name.startsWith(base) ? [name, name.slice(base.length)] : [name]
    const covers = (path: string): boolean =>
      !tidy(path) || names.some((it) => matches(path, it) || matches(`${path}/*`, it))
    return [this.header.fields.defaults ?? []]
      .flat()
      .filter((rule) => ['', type, type.replace(/s$/, '')].includes(scope(rule, 'type')) && covers(scope(rule, 'path')))
      .sort((a, b) => rank(a) - rank(b))
      .reduce<PlainObject>((all, rule) => merged(all, looseGet(rule, 'values')), {})
  }
}

/** Tables within tables are merged too. */
export function merged(under: PlainObject, over: unknown): PlainObject {
  const entries = Object.entries(isPlainObject(over) ? over : {}).map(([key, value]) => {
    const old = under[key]
    return [key, isPlainObject(old) && isPlainObject(value) ? merged(old, value) : value]
  })
  return { ...under, ...Object.fromEntries(entries) }
}

const tidy = (pattern: string): string => pattern.replace(/^\.?\/|^\.$/g, '')

/** A pattern matches whatever starts with it, and as a glob, in which `*` also crosses folders. */
function matches(written: string, name: string): boolean {
  const pattern = tidy(written)
  if (!/[*?[]/.test(pattern)) return pattern !== '' && name.startsWith(pattern)
  const expression = pattern.replace(/\[!?\w[\w-]*\]|\*+|[^\w/]/g, (mark) => {
    if (mark.startsWith('*')) return '.*'
    return mark === '?'
      ? '.'
      : mark.length > 1
        ? mark.replace('!', '^').replace(/(?<=(\w))-(?=(\w))/g, (dash, from, to) => (from <= to ? dash : ''))
        : `\\${mark}`
  })
  return name.startsWith(pattern) || new RegExp(`^${expression}$`).test(name)
}
