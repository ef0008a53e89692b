// Whatever is not in a special folder: pages, and files that are published as they are.
import { posix } from 'node:path'
import { looseGet } from '../../base/names.ts'
import { extensionOf, folderOf, isHtmlPath, nameOf, withoutExtension } from '../../base/paths.ts'
import { carryCompiled, carryDocument, carryStatic, contentOnly, keepingHeading, MARKDOWN } from '../carry.ts'
import { literal } from '../code.ts'
import { type FieldChanges, writeDocument } from '../document.ts'
import type { Plan } from '../plan.ts'
import type { JekyllConfig, JekyllFile } from './jekyll-config.ts'
import { withoutTitle } from './jekyll-fields.ts'
import type { JekyllDocument, JekyllTemplates } from './jekyll-templates.ts'

const NEVER_A_PAGE = /^(readme|licen[cs]e|copying|contributing|code_of_conduct|(issue|pull_request)_template)\.\w+$/i
const COMPILED = /\.(s[ac]ss|coffee)$/

/** Carries the pages and static files, and routes them. */
export class JekyllPages {
  readonly #plan: Plan
  readonly #config: JekyllConfig
  readonly #templates: JekyllTemplates
  /** The old file that each output comes from. */
  readonly #outputs = new Map<string, string>()
  /** The routes that must follow the mount. */
  readonly #routes: string[] = []

  constructor(plan: Plan, config: JekyllConfig, templates: JekyllTemplates) {
    this.#plan = plan
    this.#config = config
    this.#templates = templates
    for (const [url, path] of templates.permalinks) this.#outputs.set(outputOf(url, '.html'), path)
  }

  carryAll(): void {
    const config = this.#config
    const files = config.remaining().filter(({ name }) => config.reads(name))
    const pages = files.filter(({ path }) => this.#plan.old.opensWithFence(path))
    const others = files.filter((file) => !pages.includes(file))
    // Jekyll writes static files after pages, so theirs is the text that was served.
    for (const { path, name } of others) this.#outputs.set(name, path)
    for (const file of pages) this.#carry(this.#templates.read(file, 'pages'))
    for (const file of others.filter(({ name }) => MARKDOWN.test(name))) this.#carryWithoutFrontMatter(file)
    for (const file of others.filter(({ name }) => /(^|\/)readme\.\w+$/i.test(name))) this.#carryReadme(file)
    for (const { path, name } of others) {
      if (!this.#plan.account.has(path)) carryStatic(this.#plan, path, name)
      else if (config.setting('optional_front_matter', 'remove_originals') !== true)
        this.#plan.add(`assets/${name}`, { copyOf: path })
    }
    const urls = { '/': 'slash', ':output_ext': 'html' }[config.permalinkEnding] ?? 'bare'
    this.#plan.route(`site.mount('pages', { urls: '${urls}' })`, ...this.#routes)
  }

  has(output: string): boolean {
    return this.#outputs.has(output)
  }

  #carryWithoutFrontMatter(file: JekyllFile): void {
    const config = this.#config
    const isPage = !NEVER_A_PAGE.test(nameOf(file.name)) || config.includes(file.name)
    if (isPage && config.uses('optional-front-matter') && !config.setting('require_front_matter'))
      this.#carryIfFree(file)
  }

  #carryReadme(file: JekyllFile): void {
    if (this.#config.uses('readme-index') && MARKDOWN.test(file.name) && !this.#plan.account.has(file.path))
      this.#carryIfFree(file, { permalink: posix.join('/', folderOf(file.name), '/') })
  }

  #carryIfFree(file: JekyllFile, fields: FieldChanges = {}): void {
    const permalink = fields.permalink ?? this.#config.defaultsFor(file.name, 'pages').permalink
    if (this.has(outputOf(this.#urlOf(file.name, permalink), '.html'))) return
    const page = this.#templates.read(file, 'pages')
    this.#carry({ ...page, all: { ...page.all, ...fields } })
  }

  #urlOf(name: string, permalink?: unknown): string {
    const isHtml = MARKDOWN.test(name) || isHtmlPath(name)
    const basename = withoutExtension(nameOf(name))
    const ending = !isHtml ? ':output_ext' : this.#config.permalinkEnding
    const usual = isHtml && basename === 'index' ? '/:path/' : `/:path/:basename${ending}`
    const parts: Record<string, string> = { path: folderOf(name), basename, output_ext: outputExtension(name) }
    const filled = String(permalink || usual).replace(/:(path|basename|output_ext)/g, (_, part) => parts[part] ?? '')
    return posix.join('/', filled)
  }

  #carry(page: JekyllDocument): void {
    const plan = this.#plan
    const { path, name, all } = page
    const url = this.#urlOf(name, all.permalink)
    const ownExtension = all.permalink && !url.endsWith('/') ? posix.extname(url) : ''
    const output = outputOf(url, ownExtension || outputExtension(name))
    const rival = all.published === false ? undefined : this.#outputs.get(output)
    if (rival) {
      plan.keep(path, `Its URL is also that of ${rival}. Give it another permalink, and move it to _src/pages.`)
      return
    }
    if (all.published !== false) this.#outputs.set(output, path)
    if (COMPILED.test(name)) this.#carryCompiled(page, output)
    else if (name === this.#config.paginated || this.#isPaginatedByKey(page)) this.#carryPaginated(page, url)
    else this.#carryText(page, url, output)
  }

  #carryCompiled(page: JekyllDocument, output: string): void {
    const to = withoutExtension(output) + posix.extname(page.name)
    if (page.all.published === false) return
    carryCompiled(this.#plan, page.path, page.isTemplate ? `pages/${to}.liquid` : `assets/${to}`, page.body)
  }

  #carryText(page: JekyllDocument, url: string, output: string): void {
    const { name, all } = page
    const isMarkdown = MARKDOWN.test(name)
    const isHtml = isMarkdown || isHtmlPath(name)
    // A folder such as _pages is published only if the config includes it, and plainsite publishes none.
    const visible = name.replace(/(^|\/)[_.]+/g, '$1').replace(/\.(mk\w+|mdown)$/i, '.md')
    const to = `pages/${visible}${isMarkdown || /\.(html|xml)$/.test(name) ? '' : '.liquid'}`
    const { engine, ...changes }: FieldChanges = { ...page.changes, ...(isHtml && this.#title(page)) }
    if (visible !== name) changes.source_path = name
    if (all.permalink || visible !== name || !extensionOf(name) || name.endsWith('.htm')) {
      const wanted = url.endsWith('/')
        ? isHtml
          ? url
          : `/${output}`
        : extensionOf(url) || !isHtml
          ? `/${output}`
          : url
      if (wanted !== page.fields.permalink) changes.permalink = wanted
    }
    // Jekyll passes over a layout that it does not have, and a stand-in suits only HTML.
    const layout = isHtml || this.#templates.has(all.layout) ? this.#templates.layout(all.layout) : undefined
    if (!layout && all.layout) changes.layout = 'none'
    // Any page but Markdown is a template by its name, so it keeps its Liquid as written.
    if (isMarkdown) carryDocument(this.#plan, page, to, { ...changes, engine })
    else carryDocument(this.#plan, { ...page, body: page.source }, to, changes)

    if (/^(404|500)\/index\.html$/.test(output) && !changes.permalink && !all.permalink && all.published !== false) {
      const data = `site.pages.filter((page) => page.source === ${literal(to)})`
      this.#routes.push(
        `// Hosts look for ${folderOf(output)}.html, and this is the URL that the page had.`,
        `site.route(${literal(url)}, ${data}, ${literal(layout ?? contentOnly(this.#plan))})`,
      )
    }
  }

  #title(page: JekyllDocument): FieldChanges {
    const opensWithHeading = /^\s*(#{1,3}\s|.*\n[-=]+\s*(\n|$))/.test(page.body)
    const isTaken = this.#config.uses('titles-from-headings') && MARKDOWN.test(page.name) && opensWithHeading
    const heading = isTaken ? keepingHeading({ ...page, fields: page.all }) : {}
    return heading.title ? heading : withoutTitle(page)
  }

  /** As jekyll-paginate-v2 asks. */
  #isPaginatedByKey({ all }: JekyllDocument): boolean {
    return this.#config.setting('pagination', 'enabled') === true && looseGet(all.pagination, 'enabled') === true
  }

  #carryPaginated(page: JekyllDocument, url: string): void {
    if (page.all.published === false) return
    const config = this.#config
    const isByKey = this.#isPaginatedByKey(page)
    const option = (key: string): unknown => looseGet(page.all.pagination, key) ?? config.setting('pagination', key)
    const template = isByKey
      ? `paginated/${page.name.replace(/(^|\/)[_.]+/g, '$1').replace(MARKDOWN, '.md.liquid')}`
      : 'paginated.html'
    const { engine: _, ...changes } = page.changes
    this.#templates.layout(page.all.layout)
    const size = Number(isByKey ? (option('per_page') ?? 10) : config.text('paginate'))
    const fields = { ...changes, ...(isByKey && { per_page: size }) }
    this.#plan.carry(page.path, `templates/${template}`, writeDocument({ ...page, body: page.source }, fields))

    const pattern = isByKey
      ? posix.join(url.replace(/\.html$/, ''), String(option('permalink') ?? '/page:num/'))
      : (config.text('paginate_path') ?? '/page:num')
    const later = (pattern.endsWith('.html') ? pattern : posix.join(pattern, '/')).split(':num').map(literal)
    const first = url.endsWith('/') || extensionOf(url) ? url : `${url}.html`
    const wanted = isByKey
      ? Object.fromEntries(
          ['collection', 'category', 'tag'].flatMap((key) => (option(key) ? [[key, String(option(key))]] : [])),
        )
      : {}
    const isOldestFirst = isByKey && option('sort_reverse') !== true
    const posts = `listed(site${Object.keys(wanted).length ? `, ${literal(wanted)}` : ''})${isOldestFirst ? '.reverse()' : ''}`
    this.#plan.route(
      `site.route(({ number }) => (number === 1 ? ${literal(first)} : ${later.join(' + number + ')}), ${posts}.paginate(${size}), ${literal(template)})`,
    )
  }
}

function outputExtension(name: string): string {
  if (MARKDOWN.test(name)) return '.html'
  return posix
    .extname(name)
    .replace(/^\.s[ac]ss$/, '.css')
    .replace('.coffee', '.js')
}

/** The file that Jekyll writes for a URL. */
function outputOf(url: string, extension: string): string {
  const path = url.replace(/\/$/, '/index').replace(/^\//, '')
  return path.endsWith(extension) ? path : path + extension
}
