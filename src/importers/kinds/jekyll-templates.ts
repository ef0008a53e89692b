import { posix } from 'node:path'
import { folderOf, withoutExtension } from '../../base/paths.ts'
import { isPlainObject, type PlainObject } from '../../base/values.ts'
import { isNone } from '../../render/templates.ts'
import { carryTemplate, MARKDOWN } from '../carry.ts'
import { type Document, type FieldChanges, readDocument } from '../document.ts'
import { portLiquidBody, unknownFilters, unknownTags, withoutStrayBraces } from '../languages/liquid.ts'
import type { Plan } from '../plan.ts'
import { standIn, standInInclude } from '../stand-ins.ts'
import { type JekyllConfig, type JekyllFile, merged } from './jekyll-config.ts'
import { redirectsOf, withOwnSeparator, withRubyBooleans } from './jekyll-fields.ts'

const KIT_TAGS = ['highlight', 'link', 'post_url', 'seo', 'feed_meta', 'gist', 'include_cached']
const KIT_FILTERS = ['relative_url', 'absolute_url', 'strip_index', 'markdownify', 'smartify']
const INCLUDE =
  /\{%-?\s*(?:raw\b[\s\S]*?endraw|comment\b[\s\S]*?endcomment)\s*-?%\}|(\{%-?\s*)(include(?:_relative|_cached)?)\s+((?:\{\{.*?\}\}|[^\s%])+?)(?=\s|-?%)/g

/** A post or page, with `body` ready for plainsite. */
export interface JekyllDocument extends Document, JekyllFile {
  /** The body with its Liquid as written. */
  source: string
  isTemplate: boolean
  /** Its fields, with the config's defaults. */
  all: PlainObject
  /** What its front matter needs, to mean what it meant. */
  changes: FieldChanges
}

/** Carries layouts and includes, and notes what every Liquid file asks for that the site does not have. */
export class JekyllTemplates {
  readonly unportedTags = new Set<string>()
  /** The old path of each post or document that names its own URL. */
  readonly permalinks = new Map<string, string>()
  readonly #plan: Plan
  readonly #config: JekyllConfig
  readonly #layouts = new Set<string>()
  readonly #missingLayouts = new Set<string>()
  readonly #includes = new Set<string>()

  constructor(plan: Plan, config: JekyllConfig) {
    this.#plan = plan
    this.#config = config
    const includes = config.folder('includes_dir', '_includes')
    for (const file of config.remaining(includes)) this.#carryInclude(file, file.name.slice(includes.length + 1))

    const folder = config.folder('layouts_dir', '_layouts')
    const layouts = config
      .remaining(folder)
      .filter(({ name }) => !name.includes('/.'))
      .map((file) => ({ ...this.#document(file), label: withoutExtension(file.name.slice(folder.length + 1)) }))
    for (const { label } of layouts.filter((it) => !it.unreadable)) this.#layouts.add(label)
    for (const layout of layouts) {
      const changes = layout.fields.layout === layout.label ? { layout: undefined } : {}
      this.layout(layout.fields.layout)
      const body = withoutStrayBraces(this.#survey(layout))
      carryTemplate(plan, { ...layout, body }, `templates/${layout.label}.html`, changes)
    }
  }

  has(layout: unknown): boolean {
    return this.#layouts.has(String(layout))
  }

  /** The template for a layout's name, which will exist. Nothing for `none`. */
  layout(written: unknown): string | undefined {
    const name = String(written ?? '')
    if (isNone(name) || !/^\w[\w /.-]*$/.test(name) || name.includes('..')) return undefined
    if (!this.#layouts.has(name)) this.#missingLayouts.add(name)
    return `${name}.html`
  }

  read(file: JekyllFile, type: string): JekyllDocument {
    const document = this.#document(file)
    const { fields } = document
    const defaults = this.#config.defaultsFor(file.name, type)
    // Jekyll asks only a page's own front matter whether to publish it.
    if (type === 'pages') delete defaults.published
    // A key with no value overrides a default only in a page.
    const own = Object.entries(fields).filter(
      ([key, value]) => value !== null || type === 'pages' || !(key in defaults),
    )
    const all = merged(defaults, Object.fromEntries(own))
    const changes: FieldChanges = Object.fromEntries(
      Object.entries(all).filter(([key, value]) => key in defaults && (value !== fields[key] || isPlainObject(value))),
    )
    const isMarkdown = MARKDOWN.test(file.name)
    if (isMarkdown && !('layout' in all)) Object.assign(changes, this.#usualLayout(file.name, type))
    if (all.published === null) changes.published = false
    if (this.#config.uses('redirect-from')) Object.assign(changes, redirectsOf(all))
    Object.assign(all, changes)

    const usesLiquid = all.render_with_liquid !== false
    const source = usesLiquid ? this.#survey(document) : `{% raw %}${document.body}{% endraw %}`
    const ported = usesLiquid ? portLiquidBody(source, isMarkdown) : { body: document.body, isTemplate: false }
    return {
      ...document,
      ...ported,
      source: withoutStrayBraces(source),
      all,
      changes: { ...changes, ...withOwnSeparator(all), ...(ported.isTemplate && { engine: 'liquid' }) },
    }
  }

  #document(file: JekyllFile): Document & JekyllFile {
    return { ...file, ...withRubyBooleans(readDocument(this.#plan.old, file.path)) }
  }

  /** What jekyll-default-layout gives Markdown that names no layout. GitHub's own themes have only `default`. */
  #usualLayout(name: string, type: string): FieldChanges {
    if (!this.#config.uses('default-layout') || !/^(pages|posts)$/.test(type)) return {}
    const fitting = type === 'posts' ? ['post'] : /^(index|readme)\.\w+$/i.test(name) ? ['home', 'page'] : ['page']
    const isInTheme = !/^(jekyll-theme-|pages-themes\/|$)/.test(this.#config.missingTheme ?? '')
    const own = [...fitting, ...(isInTheme ? [] : ['default'])].find((it) => this.#layouts.has(it))
    return { layout: own ?? fitting[0] }
  }

  /** Adds what is named and not in the site, as the layouts and includes of a theme are not. */
  standInForMissing(): void {
    const plan = this.#plan
    const missing: string[] = []
    for (const name of this.#missingLayouts) {
      const role =
        name === 'post' || name === 'home' ? name : /archive|tag|categor|year|month/.test(name) ? 'home' : 'page'
      const text = `---\nlayout: ${standIn(plan, role)}\n---\n${role === 'post' ? '' : '{{ content }}\n'}`
      if (plan.add(`templates/${name}.html`, text)) missing.push(`${name}.html`)
    }
    for (const name of this.#includes)
      if (plan.add(`templates/includes/${name}`, standInInclude(name))) missing.push(`includes/${name}`)
    if (missing.length === 0) return
    const theme = this.#config.missingTheme
    plan.note(
      `These were not in the old site, so _src/templates has stand-ins for them: ${missing.join(', ')}.`,
      theme
        ? `To keep the theme ${theme}, copy its _layouts, _includes, _sass and assets into a copy of the old site, and import that. "bundle info --path" or "gem contents" finds a gem's folder.`
        : 'Write your own in their place.',
    )
  }

  #carryInclude(file: JekyllFile, as: string): void {
    const { old } = this.#plan
    const { path } = file
    const to = `templates/includes/${as}`
    // The path is taken first, since a file may include itself.
    if (!this.#plan.add(to, { copyOf: path })) return
    if (!readDocument(old, path).unreadable)
      this.#plan.files.set(to, withoutStrayBraces(this.#survey({ ...file, body: old.text(path) })))
    if (as !== file.name) this.#plan.becomes(path, to)
  }

  /** Notes a body's tags, filters and includes. What it included from beside itself joins the other includes. */
  #survey({ path, name, body }: JekyllFile & { body: string }): string {
    const ported = body.replace(INCLUDE, (all, opening?: string, tag?: string, written = '') => {
      if (!opening) return all
      const isRelative = tag === 'include_relative'
      const target = posix.join(isRelative ? folderOf(name) : '.', written)
      if (target.startsWith('..')) return all
      const [fixed = '', variable] = target.split('{{')
      if (isRelative)
        for (const file of this.#besides(fixed, variable !== undefined)) this.#carryInclude(file, file.name)
      if (variable === undefined) this.#includes.add(target)
      return `${opening}${isRelative ? 'include' : tag} ${target}`
    })
    const note = (message: string): void => this.#plan.note(message, 'Write it in _src/extensions/jekyll.ts.', path)
    for (const tag of unknownTags(ported, KIT_TAGS)) {
      this.unportedTags.add(tag)
      if (!tag.startsWith('end')) note(`The tag {% ${tag} %} came from a plugin, and now prints nothing.`)
    }
    for (const filter of unknownFilters(ported, KIT_FILTERS))
      note(`The filter "${filter}" is unknown, and changes nothing.`)
    return ported
  }

  /** The file of a name, or the texts whose names start so. */
  #besides(start: string, isPartial: boolean): JekyllFile[] {
    const path = this.#config.pathOf(start)
    if (!isPartial) return path ? [{ name: start, path }] : []
    return this.#config
      .remaining()
      .filter(({ name }) => name.startsWith(start) && /\.(md|markdown|html|txt|svg)$/.test(name))
  }
}
