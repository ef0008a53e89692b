import { posix } from 'node:path'
import type { MountOptions } from '../api/index.ts'
import type { Problem } from '../base/errors.ts'
import { extensionOf, folderOf, isHtmlPath, isUnder, nameOf, SOURCE_FOLDER } from '../base/paths.ts'
import { suggest } from '../base/suggest.ts'
import type { PlainObject } from '../base/values.ts'
import { PageTree } from '../content/page-tree.ts'
import type { PostEntity } from '../content/post.ts'
import type { Engines } from '../engines/registry.ts'
import type { PageData } from '../render/rendering.ts'
import { isNone, type Template, type Templates } from '../render/templates.ts'
import type { Links } from '../routing/links.ts'
import { isFeedPath, type Page } from '../routing/page.ts'
import { makesHtml, pageChain, staticName } from '../routing/page-files.ts'
import { locate } from '../routing/pattern.ts'
import type { RouteTable } from '../routing/table.ts'
import { isController, isTemplateModule, type SiteCode } from '../sources/code.ts'
import type { Sources } from '../sources/sources.ts'
import type { SiteContent } from './content.ts'
import { controlledPage, type HookContext, type Plan } from './controlled-page.ts'
import { type Names, Rules } from './controllers.ts'
import { checkedFolder, locateMounted } from './mounted-folder.ts'
import type { Setup } from './setup.ts'

export interface MountContext extends HookContext {
  sources: Sources
  engines: Engines
  code: SiteCode
  content: SiteContent
  table: RouteTable
  links: Links
  templates: Templates
  setup: Setup
  helpers: PlainObject
  pageData: Record<string, PageData>
  warn(warning: Problem): void
}

/** A folder whose files become outputs one to one. */
export class Mount {
  readonly tree: PageTree
  readonly #context: MountContext
  readonly #folder: string
  readonly #options: MountOptions
  readonly #origin = new Error()
  readonly #rules: Rules[]
  /** Controllers may be asynchronous. */
  readonly #started: unknown[]
  #plans: Plan[]

  constructor(context: MountContext, name: string, options: MountOptions = {}) {
    const { sources, engines, code, site, content, setup } = context
    this.#context = context
    this.#folder = checkedFolder(sources, name, options)
    this.#options = options
    const files = sources.list(this.#folder)
    const isPrivate = (file: string): boolean =>
      file.slice(this.#folder.length).includes('/_') ||
      isController(file) ||
      (/\.([cm]?tsx?|jsx)$/.test(file) && code.isImported(file) && !isTemplateModule(file))
    const published = files.filter((file) => !isPrivate(file))
    this.tree = new PageTree(
      content.context,
      this.#folder,
      content.tree(content.context.languages.current),
      new Set(published),
      (file, hasFrontMatter) => pageChain(engines, file, hasFrontMatter),
    )

    this.#rules = files
      .filter(isController)
      .map((file) => new Rules(file))
      .sort((a, b) => a.folder.length - b.folder.length)
    this.#started = this.#rules.map((rules) =>
      setup.defaultExport(rules.file, '(c: Controller)')(rules.controller(site)),
    )
    this.#plans = published.flatMap((file) => this.#plan(file) ?? [])
    this.#dropUnpublished()
  }

  /** The pages, as far as is known: a hook may yet ignore one. */
  get pages(): PostEntity[] {
    return this.#plans.flatMap((plan) => plan.post ?? [])
  }

  /** Runs the hooks and routes what is left. This waits for routes.ts, so that hooks can link to any post. */
  async route(): Promise<void> {
    await Promise.all(this.#started)
    this.#dropUnpublished()
    for (const rules of this.#rules) this.#warnOfTypos(rules)
    const priorityOf = (plan: Plan): number =>
      plan.rules.flatMap((rules) => rules.priorities).findLast(({ matches }) => matches(this.#namesOf(plan.source)))
        ?.priority ?? 0
    const priorities = new Map(this.#plans.map((plan) => [plan, priorityOf(plan)]))
    this.#plans.sort((a, b) => (priorities.get(b) ?? 0) - (priorities.get(a) ?? 0))
    for (const plan of this.#plans) await this.#runHooks(plan)
    this.#dropUnpublished()
    this.tree.link(this.pages)
    for (const plan of this.#plans) this.#add(plan)
  }

  #warnOfTypos(rules: Rules): void {
    const { sources, code, warn } = this.#context
    const files = sources.list(rules.folder).filter((file) => !nameOf(file).startsWith('_'))
    for (const { pattern, origin } of rules.unmatched(files.map((file) => this.#namesOf(file)))) {
      const names = files.map((file) => file.slice(rules.folder.length + 1))
      const remedy = suggest(pattern, names, "Patterns come first, and start at the controller's folder.")
      warn({ ...code.placeOf(origin), message: `"${pattern}" matches no page.`, remedy })
    }
  }

  #plan(source: string): Plan | undefined {
    const path = source.slice(this.#folder.length + 1)
    const { post } = this.tree.read.get(source) ?? {}
    const location = locateMounted(this.#context, this.tree, { ...this.#options, folder: this.#folder }, source)
    if (!location) return undefined
    const rules = this.#rules.filter((it) => isUnder(source, it.folder))
    return { source, path, post, location, rules, locals: {}, helpers: {} }
  }

  #namesOf(source: string): Names {
    const chain = this.tree.read.get(source)?.chain
    const name = chain ? chain.rest + (makesHtml(this.#context.engines, chain) ? '.html' : '') : nameOf(source)
    return [source, `${folderOf(source)}/${name}`]
  }

  /** Front matter comes before a controller, an inner controller before an outer one, and those before the mount. */
  #layoutFor(plan: Plan): Plan['layout'] {
    if (plan.layout || !plan.post) return plan.layout
    const own = plan.post.field('layout')
    if (own !== undefined) return { name: String(own), from: plan.source }
    const isHtml = isHtmlPath(plan.location.path)
    const chosen = plan.rules
      .flatMap((rules) => rules.layouts.map((layout) => ({ ...layout, from: rules.file })))
      .findLast(({ matches }) => matches?.(this.#namesOf(plan.source)) ?? isHtml)
    const { layout } = this.#options
    return chosen ?? (layout && isHtml ? { name: layout, from: `${this.#folder}/_`, origin: this.#origin } : undefined)
  }

  #findLayout({ name, from }: { name: string; from: string }): Template | undefined {
    if (isNone(name)) return undefined
    const { templates } = this.#context
    const fromTop = (): Template | undefined => templates.find(name.replace(/^\//, ''), `${this.#folder}/_`)
    return templates.find(name, from, { isLayout: true }) ?? fromTop()
  }

  /** Takes out drafts, what is ignored, and every file that serves as a layout. */
  #dropUnpublished(): void {
    const layouts = new Set<string>()
    const named = this.#rules.flatMap((rules) => rules.layouts.map(({ name }) => ({ name, from: rules.file })))
    if (this.#options.layout) named.push({ name: this.#options.layout, from: `${this.#folder}/_` })
    for (const layout of [...named, ...this.#plans.flatMap((plan) => this.#layoutFor(plan) ?? [])]) {
      for (let it = this.#findLayout(layout); it && !layouts.has(it.file.path); ) {
        layouts.add(it.file.path)
        it = it.layout && this.#findLayout({ name: it.layout.name, from: it.file.path })
      }
    }
    this.#plans = this.#plans.filter((plan) => {
      const isIgnored =
        plan.isIgnored ||
        plan.rules.some((rules) => rules.ignored.some((matches) => matches(this.#namesOf(plan.source))))
      const stays = !isIgnored && !layouts.has(plan.source) && (plan.post?.isPublished ?? true)
      if (plan.post) plan.post.url = stays ? this.#context.table.urlOf(plan.location.link) : undefined
      return stays
    })
  }

  async #runHooks(plan: Plan): Promise<void> {
    const context = this.#context
    plan.layout = this.#layoutFor(plan)
    plan.helpers = Object.assign(Object.create(context.helpers), ...plan.rules.map((rules) => rules.helpers))
    const relocate = (path: string): void => {
      const { prefix } = this.tree.language
      plan.location = locate(path, false, plan.post && !path.startsWith(prefix) ? prefix : '')
    }
    for (const rules of plan.rules) {
      const home = posix.join(this.#options.at ?? '', rules.folder.slice(this.#folder.length + 1))
      for (const { matches, hook } of rules.hooks) {
        if (!plan.isIgnored && matches(this.#namesOf(plan.source)))
          await hook(controlledPage(plan, rules, context, home, relocate))
      }
    }
  }

  #add(plan: Plan): void {
    const { table, links, pageData } = this.#context
    const { source, post, location } = plan
    const url = table.urlOf(location.link)
    const page = { path: location.path, url, source, origin: this.#origin }
    if (!post?.origin.isCopy) links.urlsBySource.set(source, url)
    const language = this.tree.language.locale ? this.tree.language : undefined
    if (!post) {
      // The languages share such a file, and the first to mount its folder publishes it.
      if (!language || table.at(page.path)?.source !== source) table.add({ ...page, maker: this.#makerOfFile(plan) })
      return
    }
    pageData[post.address] = { locals: plan.locals, helpers: plan.helpers, instead: plan.instead }
    const template = post.field('template')
    table.add({
      ...page,
      item: post.view,
      language,
      maker: template ? { kind: 'template', name: String(template) } : { kind: 'body' },
      layout: template ? post.field('layout')?.toString() : this.#resolveLayout(plan),
      absoluteLinks: isFeedPath(location.path),
      contentType: post.field('contenttype')?.toString(),
    })
  }

  #makerOfFile({ source, path, instead }: Plan): Page['maker'] {
    const { links } = this.#context
    if (instead !== undefined) return { kind: 'function', render: () => instead }
    const isVerbatim = staticName(path) && extensionOf(path) !== 'html'
    return (
      (!isVerbatim && links.assets.page(source, path)?.maker) || {
        kind: 'copy',
      }
    )
  }

  /** The layout's file, as a name that finds it from anywhere. */
  #resolveLayout(plan: Plan): string | undefined {
    const { layout } = plan
    if (!layout || isNone(layout.name)) return undefined
    const { templates, code } = this.#context
    const found = this.#findLayout(layout)
    if (found) return `/../${found.file.path.slice(SOURCE_FOLDER.length + 1)}`
    const place = code.placeOf(layout.origin) ?? plan.post?.placeOf('layout')
    throw templates.notFound(layout.name, 'layout', place)
  }
}
