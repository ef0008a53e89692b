import { isUtf8 } from 'node:buffer'
import type { EngineFile } from '../api/index.ts'
import { type Place, type Problem, SiteError } from '../base/errors.ts'
import { once } from '../base/lazy.ts'
import { extensionOf, isHtmlPath } from '../base/paths.ts'
import { PostEntity } from '../content/post.ts'
import { renderAsyncModule } from '../engines/module-engine.ts'
import type { Links } from '../routing/links.ts'
import type { Page } from '../routing/page.ts'
import type { SiteCode } from '../sources/code.ts'
import { isJsxFile } from '../sources/compile-code.ts'
import type { Reason } from '../tracking/reasons.ts'
import { entityOf } from '../tracking/view.ts'
import { asyncModuleOf } from './async-modules.ts'
import type { PostBodies } from './bodies.ts'
import { withComponentStyles } from './components/head.ts'
import { applyTransform, checkedText, withFinalLinks } from './finishing.ts'
import {
  checkedResult,
  type Made,
  type PageData,
  Rendering,
  type RenderingContext,
  type SiteValues,
} from './rendering.ts'
import { type Frame, Scope, type ScopeContext } from './scope.ts'
import { compileChain, type StagesContext } from './stages.ts'
import { engineFile } from './templates.ts'
import type { Transforms } from './transforms.ts'

export interface RendererContext extends ScopeContext, StagesContext, RenderingContext {
  links: Links
  bodies: PostBodies
  code: SiteCode
  transforms: Transforms
  /** Told when a template or an engine is about to run for other than a page's own template. */
  onScope(): void
  explain(error: unknown, origin?: Error): Problem[]
}

/** Makes the bytes of an output. A pass hands it one page at a time. */
export class Renderer {
  readonly #context: RendererContext
  #current: Rendering | undefined

  constructor(context: RendererContext) {
    this.#context = context
  }

  /** Starts on a page. A function template that is not pure is called here: only that tells if it has changed. */
  begin(page: Page): Rendering | Promise<Rendering> {
    const { bodies } = this.#context
    bodies.nextPage()
    const rendering = new Rendering(page, this.#context)
    const { maker } = page
    const isImpure = maker.kind === 'function' && maker.pure === undefined
    const call = isImpure ? () => maker.render(page.item as never, this.#context.site) : this.#asyncModuleOf(page)
    return call ? this.#callTemplate(rendering, call) : rendering
  }

  /** Asks the site's code what it was asked last time, and says what differs. */
  replay(rendering: Rendering, steps: string[]): Reason | undefined {
    const expression = this.#within(rendering, () => rendering.trace.replay(steps))
    return expression === undefined ? undefined : { kind: 'call', expression }
  }

  async finish(rendering: Rendering): Promise<Buffer> {
    const { page } = rendering
    const leave = this.#enter(rendering)
    let origin = page.origin
    try {
      let made = checkedResult(await this.#make(rendering))
      if (typeof made === 'string' && isHtmlPath(page.path)) made = withComponentStyles(made)
      for (const transform of this.#context.transforms.of(page)) {
        if (typeof made !== 'string') break
        origin = transform.origin
        made = checkedText(await applyTransform(transform, made, rendering, this.#context.tracker))
      }
      rendering.trace.close()
      return withFinalLinks(made, page, this.#context.links)
    } catch (error) {
      throw this.#failure(error, page, origin)
    } finally {
      leave()
    }
  }

  /**
   * Renders an asset in the middle of a page that needs its digest. That cannot wait, so for the result of an
   * asynchronous transform, what it was given and the site's code stand in.
   */
  renderNested(page: Page): { bytes: Buffer; rendering: Rendering } {
    const rendering = new Rendering(page, this.#context)
    const bytes = this.#within(rendering, () => {
      let made = this.#make(rendering) as Made
      for (const transform of this.#context.transforms.of(page)) {
        if (typeof made !== 'string') break
        const result = applyTransform(transform, made, rendering, this.#context.tracker)
        if (result instanceof Promise) result.catch(() => {})
        made = typeof result === 'string' ? result : made + this.#context.code.compiled.digest
      }
      return withFinalLinks(made, page, this.#context.links)
    })
    return { bytes, rendering }
  }

  /** Takes the requests that the site's own code has made since this was last called. No page's record has them. */
  takeRequests(): string[] {
    const { requests } = this.#context.tracker
    const taken = [...requests]
    requests.clear()
    return taken
  }

  /** The names for a template that is not a page's own, such as one in a post's body. */
  scopeFor(item: unknown, file: EngineFile, data?: PageData): Scope {
    this.#context.onScope()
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
    const isMounted = post instanceof PostEntity && post.address in this.#context.pageData
    return isMounted ? this.siteValue('pageData')[post.address] : undefined
  }

  /** A render is synchronous, so a module that awaits is called first, as a function template is. */
  #asyncModuleOf(page: Page): (() => Promise<string>) | undefined {
    const { code, files, templates } = this.#context
    const path = asyncModuleOf(page, code, templates)
    if (!path) return undefined
    const file = engineFile(files, path)
    return () => renderAsyncModule(code, this.scopeFor(page.item, file), file)
  }

  async #callTemplate(rendering: Rendering, call: () => unknown): Promise<Rendering> {
    const { tracker } = this.#context.files
    const leave = this.#enter(rendering)
    tracker.userCodeDepth++
    try {
      rendering.setResult(checkedResult(await call()))
      return rendering
    } catch (error) {
      throw this.#failure(error, rendering.page)
    } finally {
      tracker.userCodeDepth--
      leave()
    }
  }

  #make(rendering: Rendering): unknown {
    const { files, templates, site } = this.#context
    const { page, trace } = rendering
    const { maker, source = '' } = page
    if (maker.kind === 'body') return this.#makeMounted(rendering)
    const result = rendering.hasResult ? trace.root('result') : undefined
    if (maker.kind === 'function') return result ?? maker.render(rendering.item as never, site)
    if (maker.kind !== 'template') {
      files.has(source)
      return maker.kind === 'asset' ? this.#makeAsset(source, maker.isCompiled) : files.sources.bytes(source)
    }
    const template = templates.find(maker.name)
    if (result !== undefined && !isJsxFile(template?.file.path ?? '')) return result
    if (!template) throw templates.notFound(maker.name, 'template', this.#placeOfOwnTemplate(page, maker.name))
    const frame = this.#frameFor(rendering.item)
    return Scope.renderPage(
      this.#context,
      frame,
      result === undefined ? template : { ...template, stages: () => () => String(result) },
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
    return post instanceof PostEntity && post.field('template') === name ? post.placeOf('template') : undefined
  }

  #makeAsset(source: string, isCompiled: boolean): Made {
    const { files } = this.#context
    const extension = extensionOf(source)
    if (isCompiled) {
      const file = engineFile(files, source)
      return compileChain(this.#context, [extension], files.sources.text(source), file)(this.scopeFor(undefined, file))
    }
    // An asset in another encoding is safest left as it is.
    const bytes = files.sources.bytes(source)
    return isUtf8(bytes) ? bytes.toString() : bytes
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

  #failure(error: unknown, page: Page, origin = page.origin): SiteError {
    const problems = this.#context.explain(error, origin)
    return new SiteError(
      problems.map((problem) => ({ ...problem, file: problem.file ?? page.source, pages: [page.path] })),
    )
  }
}
