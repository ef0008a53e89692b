import { isTimezone } from '../../base/date.ts'
import { loadPackage } from '../../base/lazy.ts'
import { SOURCE_FOLDER } from '../../base/paths.ts'
import { isPlainObject, type PlainObject } from '../../base/values.ts'
import { carryConfig, readConfig } from '../carry.ts'
import type { OldSite } from '../old-site.ts'
import type { Plan } from '../plan.ts'

const FILE = '_config.yml'
/** What the kit reads, under Hexo's names, with the values that need no saying. No other key is copied: many are secret. */
const KIT_DEFAULTS: PlainObject = {
  new_post_name: ':title.md',
  permalink_defaults: undefined,
  default_category: 'uncategorized',
  category_map: undefined,
  tag_map: undefined,
  filename_case: 0,
  pagination_dir: 'page',
  code_dir: 'downloads/code',
}

/** As hexo-renderer-pandoc runs it. */
const PANDOC = { renderer: 'pandoc', breaks: false, smartypants: false, figcaption: true, marks: ['sub', 'sup'] }

export const objectAt = (value: unknown): PlainObject => (isPlainObject(value) ? value : {})

/** A JSON file's object, or an empty one. */
export function jsonIn(old: OldSite, path: string): PlainObject {
  try {
    return objectAt(JSON.parse(old.skim(path)))
  } catch {
    return {}
  }
}

/** What _config.yml and package.json say. */
export class HexoConfig {
  readonly fields: PlainObject
  readonly packages: string[]
  /** Hexo's major version. One that is not told counts as recent. */
  readonly version: number
  readonly source: string
  readonly timezone: string | undefined
  /** Those of markdown-it, which _config.yml lists. */
  readonly markdownPlugins: string[]
  readonly hasEmoji: boolean
  /** The paths of the last output, if the old site still has that. */
  readonly published: string[]
  readonly #plan: Plan
  /** The major version of hexo-renderer-marked, unless another renderer took its place. */
  readonly markedVersion: number | undefined

  constructor(plan: Plan) {
    this.#plan = plan
    this.fields = readConfig(plan, FILE).fields
    const { hexo, dependencies, devDependencies } = jsonIn(plan.old, 'package.json')
    const packages = { ...objectAt(devDependencies), ...objectAt(dependencies) }
    this.packages = Object.keys(packages).filter((name) => /(^|\/)hexo-/.test(name))
    this.version = Number(/\d+/.exec(String(objectAt(hexo).version || packages.hexo))?.[0] ?? 7)
    const marked = Number(/\d+/.exec(String(packages['hexo-renderer-marked']))?.[0] ?? 7)
    this.markedVersion = this.uses(/renderer-(markdown-it|pandoc|kramed)/) ? undefined : marked
    const plugins = [this.setting('markdown', 'plugins') ?? []].flat()
    this.markdownPlugins = plugins.map((it) => String(objectAt(it).name ?? it))
    this.hasEmoji = [...this.packages, ...this.markdownPlugins].some((name) => name.includes('emoji'))
    this.published = [this.folder('public_dir', 'public'), '.deploy_git'].flatMap((folder) =>
      plan.old.list(folder).map((path) => path.slice(folder.length + 1)),
    )
    this.source = this.folder('source_dir', 'source')
    this.timezone = [this.text('timezone')].find((it) => it && isTimezone(it))
  }

  setting(...keys: string[]): unknown {
    return keys.reduce<unknown>((value, key) => objectAt(value)[key], this.fields) ?? undefined
  }

  text(...keys: string[]): string | undefined {
    const value = [this.setting(...keys)].flat()[0] ?? ''
    return (typeof value !== 'object' && String(value).trim()) || undefined
  }

  folder(key: string, usual: string): string {
    return (this.text(key) ?? usual).replace(/^\.?\/+|\/+$/g, '')
  }

  uses(plugin: RegExp): boolean {
    return this.packages.some((name) => plugin.test(name))
  }

  /** Whether something kept Markdown out of formulas. */
  get hasMathsPlugin(): boolean {
    const names = [...this.packages, ...this.markdownPlugins]
    return names.some((it) => /markdown-it.*(math|tex)|renderer-(kramed|markdown-it-plus)|filter-katex/.test(it))
  }

  /** Whether a path matches one of the globs under a key. */
  lists(key: string, path: string): boolean {
    const globs = [this.fields[key]].flat().filter((it) => typeof it === 'string' && it) as string[]
    return globs.length > 0 && loadPackage<typeof import('picomatch')>('picomatch').isMatch(path, globs, { dot: true })
  }

  perPage(generator: string): number {
    const size = Number(this.setting(`${generator}_generator`, 'per_page') ?? this.fields.per_page ?? 10)
    return Number.isInteger(size) && size > 0 ? size : 0
  }

  get language(): string | undefined {
    try {
      const [code] = Intl.getCanonicalLocales(
        this.text('language')
          ?.replace(/[\s,].*/, '')
          .replaceAll('_', '-'),
      )
      return /^[a-z]{2,3}\b/.test(code ?? '') ? code : undefined
    } catch {
      return undefined
    }
  }

  /** The path that the site is published under, with `/` at both ends. */
  get root(): string {
    const inUrl = this.text('url')?.replace(/^(https?:)?(\/\/)?[^/]*/, '')
    const root = this.text('root') ?? '/'
    return `/${root === '/' && this.version >= 5 ? (inUrl ?? '') : root}/`.replace(/\/+/g, '/')
  }

  /** Where the site's Markdown differs from what the kit takes for usual. */
  #markdownHabits(): [string, unknown][] {
    const { breaks = true, typographer = true, quotes } = objectAt(this.setting('markdown', 'render'))
    const marks = this.markdownPlugins.flatMap((name) => /^markdown-it-(sub|sup|ins|mark)$/.exec(name)?.[1] ?? [])
    const habits = {
      ...(this.uses(/renderer-markdown-it/) && {
        renderer: 'markdown-it',
        breaks,
        smartypants: typographer,
        quotes,
        marks,
      }),
      ...(this.uses(/renderer-pandoc/) && PANDOC),
      ...(!this.uses(/renderer-(markdown-it|pandoc)/) && objectAt(this.fields.marked ?? this.fields.kramed)),
      ...(this.hasMathsPlugin && { raw_formulas: true }),
      ...(this.uses(/renderer-kramed/) && { renderer: 'kramed' }),
      ...(this.version < 4 && { loose_fences: true }),
      ...((this.markedVersion === 0 || this.uses(/renderer-kramed/)) && { loose_spans: true }),
    }
    const isRead =
      /^(renderer|marks|breaks|smartypants|quotes|modifyAnchors|descriptionLists|figcaption|raw_formulas|loose_\w+)$/
    return Object.entries(habits).filter(([key, value]) => isRead.test(key) && value !== undefined)
  }

  /** Writes config.yml. */
  carry(menu: unknown[], termMaps: PlainObject): void {
    const plan = this.#plan
    const file = `${SOURCE_FOLDER}/config.yml`
    const origin = /^(https?:\/\/)?[^/]+/.exec(this.text('url') ?? '')?.[0] ?? 'http://example.com'
    if (/\/(yoursite|example)\.com$/.test(origin))
      plan.note(`The site's address is still ${origin}, and feeds and canonical links use it.`, `Set "url" in ${file}.`)
    if (!this.timezone)
      plan.note(
        'No time zone is set, so a new post waits until its time has come in UTC.',
        `Set "timezone" in ${file}.`,
      )
    const habits = this.#markdownHabits()
    const own = Object.entries(KIT_DEFAULTS).filter(([key, usual]) => (this.fields[key] ?? usual) !== usual)
    carryConfig(
      plan,
      { fields: {} },
      {
        url: origin + this.root,
        name: this.text('title') ?? 'Hexo',
        description: this.text('description') ?? this.text('subtitle'),
        author: this.text('author'),
        timezone: this.timezone,
        disqus_id: this.text('disqus_shortname'),
        menu,
        engine: 'hexo',
        marked: habits.length ? Object.fromEntries(habits) : undefined,
        abbrlink: this.text('abbrlink', 'rep') && { rep: this.text('abbrlink', 'rep') },
        ...Object.fromEntries(own.map(([key]) => [key, this.fields[key]])),
        ...termMaps,
      },
    )
    if (plan.old.has(FILE)) plan.becomes(FILE, 'config.yml')
    plan.note(
      'Settings for deploying, the theme and plugins were not copied, since they may hold secrets.',
      `They are still in the old ${FILE}.`,
    )
  }
}
