import { isUtf8 } from 'node:buffer'
import type { EngineFile } from '../api/index.ts'
import { type Place, type Problem, SiteError } from '../base/errors.ts'
import { withoutXmlControls } from '../base/escape.ts'
import { once } from '../base/lazy.ts'
import { extensionOf, isHtmlPath } from '../base/paths.ts'
import { PostEntity } from '../content/post.ts'
import { renderAsyncModule } from '../engines/module-engine.ts'
import { rewriteCssLinks, rewriteHtmlLinks } from '../markup/html-links.ts'
import type { Links } from '../routing/links.ts'
import { isFeedPath, type Page } from '../routing/page.ts'
import type { SiteCode } from '../sources/code.ts'
import { entityOf } from '../tracking/view.ts'
import type { PostBodies } from './bodies.ts'
import { describeDifference, type PageData, Rendering, type RenderingContext, type SiteValues } from './rendering.ts'
import { type Frame, Scope, type ScopeContext } from './scope.ts'
import { compileChain, type StagesContext } from './stages.ts'
import { engineFile, TEMPLATES_FOLDER } from './templates.ts'

export interface RendererContext extends ScopeContext, StagesContext, RenderingContext {
  links: Links
  bodies: PostBodies
  code: SiteCode
  explain(error: unknown, origin?: Error): Problem[]
  placeOfKey(post: PostEntity, key: string): Place
}

/** Makes the bytes of an output. Builds, the preview and workers all come through here, one page at a time. */
export class Renderer {
  readonly #context: RendererContext
  #current: Rendering | undefined
  #queue: Promise<unknown> = Promise.resolve()

  constructor(context: RendererContext) {
    this.#context = context
  }

  /** Renders a page. Calls may overlap: each waits for the one before. */
  render(page: Page): Promise<{ bytes: Buffer; rendering: Rendering }> {
    const result = this.#queue.then(async () => {
      const rendering = await this.begin(page)
      return { bytes: this.finish(rendering), rendering }
    })
    this.#queue = result.catch(() => {})
    return result
  }

  /** Starts on a page. A function template is called here: calling it is the only way to learn if it has changed. */
  begin(page: Page): Rendering | Promise<Rendering> {
    const { bodies, site } = this.#context
    bodies.nextPage()
    const rendering = new Rendering(page, this.#context)
    const { maker } = page
    const call =
      maker.kind === 'function' ? maker.render.bind(undefined, page.item as never, site) : this.#asyncModuleOf(page)
    return call ? this.#callTemplate(rendering, call) : rendering
  }

  /** Asks the site's code what it was asked last time, and says what differs. */
  replay(rendering: Rendering, steps: string[]): string | undefined {
    const name = this.#within(rendering, () => rendering.trace.replay(steps))
    return name === undefined ? undefined : describeDifference(name)
  }

  finish(rendering: Rendering): Buffer {
    return this.#within(rendering, () => this.#respell(rendering.page, this.#make(rendering)))
  }

  /** Renders an asset in the middle of a page that needs its digest. */
  renderNested(page: Page): { bytes: Buffer; rendering: Rendering } {
    const rendering = new Rendering(page, this.#context)
    return { bytes: this.finish(rendering), rendering }
  }

  /** The names for a template that is not a page's own, such as one in a post's body. */
  scopeFor(item: unknown, file: EngineFile, data?: PageData): Scope {
    const frame = data
      ? { item, locals: () => data.locals, helpers: () => data.helpers, blocks: new Map() }
      : this.#frameFor(item)
    return new Scope(this.#context, frame, file)
  }

  #frameFor(item: unknown): Frame {
    const data = this.#dataOf(item)
    if (!data) return { item, helpers: once(() => this.siteValue('helpers')), blocks: new Map() }
    return { item, locals: once(() => data.locals), helpers: once(() => data.helpers), blocks: new Map() }
  }

  /** Values from the site's code are reached through the trace of the page at hand, if there is one. */
  siteValue<Key extends keyof SiteValues>(key: Key): SiteValues[Key] {
    return (this.#current ? this.#current.trace.root(key) : this.#context[key]) as SiteValues[Key]
  }

  #dataOf(item: unknown): PageData | undefined {
    const post = entityOf(item)
    const isMounted = post instanceof PostEntity && post.file in this.#context.pageData
    return isMounted ? this.siteValue('pageData')[post.file] : undefined
  }

  /** A render is synchronous, so a module that awaits is called first, as a function template is. */
  #asyncModuleOf({ maker, source, item }: Page): (() => Promise<string>) | undefined {
    const { code, files } = this.#context
    if (code.templates.size === 0) return undefined
    const path =
      maker.kind === 'template' ? `${TEMPLATES_FOLDER}/${maker.name.replace(/(\.ts)?$/, '.ts')}` : (source ?? '')
    const script = maker.kind === 'template' || maker.kind === 'body' ? code.templates.get(path) : undefined
    if (!script?.isAsync) return undefined
    const file = engineFile(files, path)
    return () => renderAsyncModule(script, this.scopeFor(item, file), file)
  }

  async #callTemplate(rendering: Rendering, call: () => unknown): Promise<Rendering> {
    const { tracker } = this.#context.files
    const leave = this.#enter(rendering)
    tracker.userCodeDepth++
    try {
      rendering.setResult(await call())
      return rendering
    } catch (error) {
      throw this.#failure(error, rendering.page)
    } finally {
      tracker.userCodeDepth--
      leave()
    }
  }

  #make(rendering: Rendering): string | Uint8Array {
    const { files, templates } = this.#context
    const { page, trace } = rendering
    const { maker, source = '' } = page
    if (maker.kind === 'body') return this.#makeMounted(rendering)
    if (maker.kind === 'function' || rendering.hasResult) return trace.root('result') as string | Uint8Array
    if (maker.kind !== 'template') {
      files.has(source)
      return maker.kind === 'asset' ? this.#makeAsset(source) : files.sources.bytes(source)
    }
    const template = templates.find(maker.name)
    if (!template) throw templates.notFound(maker.name, 'template', this.#placeOfOwnTemplate(page, maker.name))
    const frame = this.#frameFor(rendering.item)
    return Scope.renderPage(
      this.#context,
      frame,
      template,
      page.layout === undefined ? undefined : { name: page.layout, file: page.source },
    )
  }

  #makeMounted({ page, item, trace, hasResult }: Rendering): string {
    const { templates, bodies, files } = this.#context
    const post = entityOf(item) as PostEntity
    const layout = page.layout === undefined ? undefined : templates.find(page.layout)
    const scope = this.scopeFor(item, engineFile(files, post.file))
    return Scope.renderBody(scope, layout, () => {
      const given = this.#dataOf(item)?.instead ?? (hasResult ? (trace.root('result') as string) : undefined)
      const body = given ?? bodies.ownHtml(post, scope, layout !== undefined)
      return isHtmlPath(page.path) ? bodies.link(post, body) : body
    })
  }

  #placeOfOwnTemplate(page: Page, name: string): Place | undefined {
    const post = entityOf(page.item)
    return post instanceof PostEntity && post.field('template') === name
      ? this.#context.placeOfKey(post, 'template')
      : undefined
  }

  #makeAsset(source: string): string | Uint8Array {
    const { files, engines } = this.#context
    const extension = extensionOf(source)
    if (engines.get(extension)?.kind === 'asset') {
      const file = engineFile(files, source)
      return compileChain(this.#context, [extension], files.sources.text(source), file)(this.scopeFor(undefined, file))
    }
    // An asset in another encoding is safest left as it is.
    const bytes = files.sources.bytes(source)
    return isUtf8(bytes) ? bytes.toString() : bytes
  }

  #respell(page: Page, made: string | Uint8Array): Buffer {
    if (typeof made !== 'string') return Buffer.from(made)
    const { links } = this.#context
    const rewrite = (link: string): string | undefined => links.fromOutput(link)
    if (isFeedPath(page.path)) return Buffer.from(withoutXmlControls(made))
    if (!links.respells && !page.absoluteLinks) return Buffer.from(made)
    if (isHtmlPath(page.path)) return Buffer.from(rewriteHtmlLinks(made, rewrite))
    return Buffer.from(extensionOf(page.path) === 'css' ? rewriteCssLinks(made, rewrite) : made)
  }

  #within<Value>(rendering: Rendering, run: () => Value): Value {
    const leave = this.#enter(rendering)
    try {
      return run()
    } catch (error) {
      throw this.#failure(error, rendering.page)
    } finally {
      leave()
    }
  }

  /** Makes a page the one that reads are recorded for and links are spelled for. Returns how to undo that. */
  #enter(rendering: Rendering): () => void {
    const { links, files } = this.#context
    const outer = this.#current
    const become = (it: Rendering | undefined): void => {
      this.#current = it
      links.page = it?.page
      files.tracker.recording = it?.recording
    }
    become(rendering)
    return () => become(outer)
  }

  #failure(error: unknown, page: Page): SiteError {
    const problems = this.#context.explain(error, page.origin)
    return new SiteError(
      problems.map((problem) => ({ ...problem, file: problem.file ?? page.source, pages: [page.path] })),
    )
  }
}
