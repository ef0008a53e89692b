import { posix } from 'node:path'
import { isTimezone } from '../../base/date.ts'
import { fault } from '../../base/errors.ts'
import { lazyPackage } from '../../base/lazy.ts'
import { looseGet } from '../../base/names.ts'
import { folderOf, isUnder, nameOf } from '../../base/paths.ts'
import { isPlainObject, type PlainObject } from '../../base/values.ts'
import { asFields, parseData } from '../../sources/formats.ts'
import { MARKDOWN, readConfig } from '../carry.ts'
import type { Header } from '../document.ts'
import type { Plan } from '../plan.ts'

const picomatch = lazyPackage<typeof import('picomatch')>('picomatch')

const STYLES = new Map(
  Object.entries({
    date: '/:categories/:year/:month/:day/:title:output_ext',
    pretty: '/:categories/:year/:month/:day/:title/',
    ordinal: '/:categories/:year/:y_day/:title:output_ext',
    weekdate: '/:categories/:year/W:week/:short_day/:title:output_ext',
    none: '/:categories/:title:output_ext',
  }),
)
const ALWAYS_EXCLUDED = ['gemfiles', 'vendor/cache', 'vendor/gems', 'vendor/ruby']

const listOf = (value: unknown): string[] => [value ?? []].flat().map(String)
export const styleOrPattern = (permalink: string): string => STYLES.get(permalink) ?? permalink

/** `_config.yml`, as Jekyll reads it. */
export class JekyllConfig {
  readonly header: Header & { path: string }
  readonly plugins: string[]
  readonly permalink: string
  /** What the URLs of pages and collections take over from it: `/`, `:output_ext` or nothing. */
  readonly permalinkEnding: string
  readonly timezone: string
  readonly pageSize: number
  /** The `index.html` that jekyll-paginate repeats. */
  readonly paginated: string | undefined

  constructor(plan: Plan) {
    const { old } = plan
    const path = ['_config.yml', '_config.yaml', '_config.toml'].find((it) => old.has(it)) ?? '_config.yml'
    this.header = path.endsWith('.toml')
      ? { path, fields: asFields(parseData(old.text(path), path), { file: path, line: 1 }) }
      : readConfig(plan, path)
    const source = this.folder('source', '.')
    if (source !== '.')
      throw fault(
        `This site's sources are in ${source}.`,
        'In a copy, move this file there without its "source", and import that folder.',
        { file: path },
      )

    const { plugins, gems, theme } = this.header.fields
    const inGemfile = old.skim('Gemfile').matchAll(/^\s*gem\s+['"](github-pages|jekyll-(?!theme)[\w-]+)/gm)
    const ofTheme = theme === 'minima' ? ['jekyll-feed'] : []
    this.plugins = [
      ...new Set([...listOf(plugins ?? gems), ...Array.from(inGemfile, ([, name = '']) => name), ...ofTheme]),
    ]
    this.permalink = styleOrPattern(this.text('permalink') ?? 'date')
    this.permalinkEnding = /(\/|:output_ext)$/.exec(this.permalink)?.[0] ?? ''
    this.timezone = [this.text('timezone') ?? ''].find((it) => it && isTimezone(it)) ?? 'UTC'
    this.pageSize = Number(this.text('paginate'))

    let folder = folderOf(posix.join('.', this.text('paginate_path') ?? '').replace(/:num.*/, ''))
    while (folder && !old.has(`${folder}/index.html`)) folder = folderOf(folder)
    this.paginated = this.pageSize >= 1 ? posix.join(folder, 'index.html') : undefined
  }

  text(key: string): string | undefined {
    return String(this.header.fields[key] ?? '').trim() || undefined
  }

  folder(key: string, usual: string): string {
    return posix.join('.', this.text(key) ?? usual).replace(/\/$/, '')
  }

  uses(plugin: string): boolean {
    return this.plugins.includes(`jekyll-${plugin}`)
  }

  /** On GitHub Pages, Markdown is a page even without front matter. */
  isPageAnyway(path: string): boolean {
    const isOptional = this.uses('optional-front-matter') || this.plugins.includes('github-pages')
    return (
      isOptional && MARKDOWN.test(path) && !/^(readme|licen[cs]e|copying|contributing|code_of_conduct)\./i.test(path)
    )
  }

  /** The settings of each collection, the posts among them. */
  collections(): Map<string, PlainObject> {
    const { collections } = this.header.fields
    const entries = isPlainObject(collections)
      ? Object.entries(collections)
      : listOf(collections).map((label) => [label, {}] as const)
    return new Map(entries.map(([label, settings]) => [label, isPlainObject(settings) ? settings : {}]))
  }

  excludes(path: string): boolean {
    return [...listOf(this.header.fields.exclude), ...ALWAYS_EXCLUDED].some((pattern) => covers(pattern, path))
  }

  /** Whether a file outside the special folders reaches the output. */
  publishes(path: string): boolean {
    const included = ['.htaccess', ...listOf(this.header.fields.include)]
    const parts = path.split('/').map((_, at, names) => names.slice(0, at + 1).join('/'))
    const isIncluded = (part: string): boolean => included.some((it) => isNamed(it, part) || isNamed(it, nameOf(part)))
    const isSpecial = (part: string): boolean => /^[._#~]/.test(nameOf(part)) && !isIncluded(part)
    return isIncluded(path) || (!parts.some(isSpecial) && (!this.excludes(path) || parts.some(isIncluded)))
  }

  /** The front-matter defaults for a file. A longer path outranks a shorter, and then a type outranks none. */
  defaultsFor(path: string, type: string): PlainObject {
    const scope = (rule: unknown, key: string): string => String(looseGet(looseGet(rule, 'scope'), key) ?? '')
    const rank = (rule: unknown): number => scope(rule, 'path').length * 2 + (scope(rule, 'type') ? 1 : 0)
    const rules = [this.header.fields.defaults ?? []]
      .flat()
      .filter(
        (rule) => ['', type, type.replace(/s$/, '')].includes(scope(rule, 'type')) && covers(scope(rule, 'path'), path),
      )
      .sort((a, b) => rank(a) - rank(b))
    return Object.assign({}, ...rules.map((rule) => looseGet(rule, 'values')).filter(isPlainObject))
  }
}

const tidy = (pattern: string): string => pattern.replace(/^\.?\/|^\.$|\/$/g, '')

function isNamed(pattern: string, path: string): boolean {
  return (
    tidy(pattern) === path ||
    (pattern.includes('*') && picomatch().isMatch(path, tidy(pattern), { dot: true, bash: true }))
  )
}

function covers(pattern: string, path: string): boolean {
  return (
    isUnder(path, tidy(pattern)) ||
    isNamed(pattern, path) ||
    (pattern.includes('*') && isNamed(`${tidy(pattern)}/*`, path))
  )
}
