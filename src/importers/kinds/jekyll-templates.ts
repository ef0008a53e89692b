import { posix } from 'node:path'
import { folderOf, withoutExtension } from '../../base/paths.ts'
import type { PlainObject } from '../../base/values.ts'
import { isNone } from '../../render/templates.ts'
import { carryTemplate, MARKDOWN } from '../carry.ts'
import { type Document, type FieldChanges, readDocument } from '../document.ts'
import { portLiquidBody, unknownTags, withoutStrayBraces } from '../languages/liquid.ts'
import type { Plan } from '../plan.ts'
import { standIn } from '../stand-ins.ts'
import type { JekyllConfig } from './jekyll-config.ts'

const KRAMDOWN_ONLY: [RegExp, string][] = [
  [/^\{:[ .#a-z].*\}\s*$|[)*]\{:.*?\}/m, 'Attribute lists such as {: .note} and {:toc}'],
  [/<\w[^<>]*\smarkdown=["']?(1|block|span)/, 'Elements with markdown="1"'],
  [/\S\n: +\S/, 'Definition lists'],
]

const KIT_TAGS = ['highlight', 'link', 'post_url', 'seo', 'feed_meta']
const INCLUDE =
  /\{%-?\s*raw\b[\s\S]*?endraw\s*-?%\}|(\{%-?\s*)(include(?:_relative|_cached)?)\s+([\w./@+-]+)(?=\s|-?%)/g

/** A post or page, with `body` ready for plainsite. */
export interface JekyllDocument extends Document {
  /** The body with its Liquid as written. */
  source: string
  isTemplate: boolean
  /** What the config's defaults add to its fields. */
  defaults: PlainObject
  all: PlainObject
  /** Its defaults, and its engine if it needs one. */
  changes: FieldChanges
}

/** Carries layouts and includes, and notes what every Liquid file asks for that the site does not have. */
export class JekyllTemplates {
  readonly unportedTags = new Set<string>()
  readonly #plan: Plan
  readonly #config: JekyllConfig
  /** File names by the names that front matter uses. */
  readonly #layouts = new Map<string, string>()
  readonly #missingLayouts = new Set<string>()
  readonly #includes = new Set<string>()

  constructor(plan: Plan, config: JekyllConfig) {
    this.#plan = plan
    this.#config = config
    const includes = config.folder('includes_dir', '_includes')
    for (const path of plan.remaining(includes)) this.#carryInclude(path, path.slice(includes.length + 1))

    const folder = config.folder('layouts_dir', '_layouts')
    const layouts = plan
      .remaining(folder)
      .filter((path) => !path.includes('/.'))
      .map((path) => readDocument(plan.old, path))
    const nameOf = ({ path }: Document): string => withoutExtension(path.slice(folder.length + 1))
    for (const layout of layouts.filter((it) => !it.unreadable))
      this.#layouts.set(nameOf(layout), `${nameOf(layout)}.html`)
    for (const layout of layouts) {
      this.layout(layout.fields.layout)
      carryTemplate(
        plan,
        { ...layout, body: withoutStrayBraces(this.#survey(layout)) },
        `templates/${nameOf(layout)}.html`,
      )
    }
  }

  /** The template for a layout's name, which will exist. Nothing for `none`. */
  layout(written: unknown): string | undefined {
    const name = String(written ?? '')
    if (isNone(name) || !/^\w[\w /.-]*$/.test(name) || name.includes('..')) return undefined
    if (!this.#layouts.has(name)) this.#missingLayouts.add(name)
    return `${name}.html`
  }

  read(path: string, type: string): JekyllDocument {
    const document = readDocument(this.#plan.old, path)
    // A key with no value overrides a default only in a page.
    const isSet = (key: string): boolean =>
      type === 'pages' ? Object.hasOwn(document.fields, key) : document.fields[key] != null
    const defaults = Object.fromEntries(
      Object.entries(this.#config.defaultsFor(path, type)).filter(([key]) => !isSet(key)),
    )
    const all = { ...document.fields, ...defaults }
    this.layout(all.layout)
    const usesLiquid = all.render_with_liquid !== false
    const source = usesLiquid ? this.#survey(document) : `{% raw %}${document.body}{% endraw %}`
    const ported = usesLiquid ? portLiquidBody(source, MARKDOWN.test(path)) : { body: document.body, isTemplate: false }
    for (const [pattern, what] of MARKDOWN.test(path) ? KRAMDOWN_ONLY : []) {
      if (pattern.test(source))
        this.#plan.note(`${what} are kramdown's own, and now show as text.`, 'Write them as HTML.', path)
    }
    return {
      ...document,
      ...ported,
      source: withoutStrayBraces(source),
      defaults,
      all,
      changes: { ...defaults, ...(ported.isTemplate && { engine: 'liquid' }) },
    }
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
    for (const name of this.#includes) if (plan.add(`templates/includes/${name}`, '')) missing.push(`includes/${name}`)
    if (missing.length === 0) return
    const theme = this.#config.text('theme') ?? this.#config.text('remote_theme')
    plan.note(
      `These were not in the old site, so _src/templates has stand-ins for them: ${missing.join(', ')}.`,
      theme
        ? `To keep the theme ${theme}, copy its _layouts, _includes, _sass and assets into a copy of the old site, and import that. "bundle info --path" or "gem contents" finds a gem's folder.`
        : 'Write your own in their place.',
    )
  }

  #carryInclude(path: string, name: string): void {
    const { old } = this.#plan
    const to = `templates/includes/${name}`
    // The path is taken first, since a file may include itself.
    if (!this.#plan.add(to, { copyOf: path })) return
    this.#plan.files.set(
      to,
      readDocument(old, path).unreadable
        ? { copyOf: path }
        : withoutStrayBraces(this.#survey({ path, body: old.text(path) })),
    )
    if (name !== path) this.#plan.becomes(path, to)
  }

  /** Notes a body's tags and includes. What it included from beside itself joins the other includes. */
  #survey({ path, body }: Pick<Document, 'path' | 'body'>): string {
    const ported = body.replace(INCLUDE, (all, opening?: string, tag?: string, name = '') => {
      if (!opening) return all
      const target = posix.join(tag === 'include_relative' ? folderOf(path) : '.', name)
      if (target.startsWith('..')) return all
      if (tag === 'include_relative' && this.#plan.old.has(target)) this.#carryInclude(target, target)
      this.#includes.add(target)
      return `${opening}include ${target}`
    })
    for (const name of unknownTags(ported, KIT_TAGS)) {
      this.unportedTags.add(name)
      if (!name.startsWith('end'))
        this.#plan.note(
          `The tag {% ${name} %} came from a plugin, and now prints nothing.`,
          'Write it in _src/extensions/jekyll.ts.',
          path,
        )
    }
    return ported
  }
}
