import type { EngineContext, EngineFile } from '../api/index.ts'
import { fault, type Problem, problemsOf, SiteError } from '../base/errors.ts'
import { remember } from '../base/lazy.ts'
import { bodyIn } from '../content/entry.ts'
import { BODY_SETTINGS, type PostEntity } from '../content/post.ts'
import type { Bodies } from '../content/post-context.ts'
import { withFormulasAsMathml } from '../markup/katex-html.ts'
import { type Body, bodyOf, type Markup, separatedDigest, separatedSource } from '../markup/markup.ts'
import type { Links } from '../routing/links.ts'
import type { Reference } from '../tracking/signature.ts'
import { chosenEngine, refuseUnknownEngine } from './chosen-engine.ts'
import type { PostComponents } from './components/in-posts.ts'
import type { Conversions } from './conversions.ts'
import type { Files } from './files.ts'
import { hideCode } from './literal-code.ts'
import { compileChain, type StagesContext } from './stages.ts'
import { engineFile } from './templates.ts'

export interface BodiesContext extends StagesContext {
  markup: Markup
  components: PostComponents
  files: Files
  links: Links
  /** The names that a template in a post's body sees. */
  scopeFor(post: PostEntity, file: EngineFile): EngineContext
  conversions(): Conversions
  explain(error: unknown): Problem[]
}

/** Takes a post's body through its template engine, if it chose one, and then through its markup. */
export class PostBodies implements Bodies {
  readonly #context: BodiesContext
  readonly #rendering = new Set<PostEntity>()
  /** A page signs a body and then prints it, so the last one is kept. */
  #last: { post: PostEntity; html: string } | undefined
  #lastPlain: { post: PostEntity; body: Body | undefined } | undefined
  /** Bodies that ran through an engine or an extension for the page at hand. */
  readonly #onThisPage = new Map<PostEntity, string>()
  /** Texts that the page at hand has read, and how to read them again. */
  readonly #handed: [text: string, origin: Reference][] = []

  constructor(context: BodiesContext) {
    this.#context = context
  }

  /** The body to convert, if it is Markdown or HTML and no template runs in it. */
  plainBody(post: PostEntity): Body | undefined {
    const { tracker, sources } = this.#context.files
    // A conversion may come from the cache, and must still count as a use of the file.
    sources.idOf(post.file)
    if (this.#lastPlain?.post !== post || tracker.isSettingUp)
      this.#lastPlain = { post, body: this.#findPlainBody(post) }
    return this.#lastPlain.body
  }

  #findPlainBody(post: PostEntity): Body | undefined {
    const format =
      post.extensions.length === 1 ? this.#context.engines.coreFormat(post.extensions[0] as string) : undefined
    if (!format || chosenEngine(post)) return undefined
    const separator = separatorOf(post)
    return {
      format,
      file: post.file,
      language: post.origin.textLanguage.code,
      digest: separatedDigest(post.entry.body, separator),
      source: () => this.#sourceOf(post).source,
      firstLine: () => this.#sourceOf(post).firstLine,
    }
  }

  isPlain(post: PostEntity): boolean {
    const body = this.plainBody(post)
    return body !== undefined && !this.#hasComponents(post, body)
  }

  hint(post: PostEntity): string | undefined {
    const body = this.plainBody(post)
    return body && this.#context.markup.keyOf(body)
  }

  derived(post: PostEntity, member: string, compute: () => unknown): unknown {
    return this.#context.markup.cache.derived(this.hint(post) as string, member, compute)
  }

  askExtensions(post: PostEntity, member: string): unknown {
    return this.#context.conversions().ofPost(post.view, member)
  }

  raw(post: PostEntity): string {
    return this.#textOf(post).slice(post.entry.bodyStart)
  }

  /** A mounted page's body on that page. With no layout to print its title, the heading that became one stays. */
  ownHtml(post: PostEntity, scope: EngineContext, hasLayout: boolean): string {
    const isWhole = !hasLayout && post.entry.cut !== undefined
    post.read(BODY_SETTINGS)
    if (this.plainBody(post) && !isWhole) return post.fromHtml('content') as string
    return this.#guarded(post, () => this.#render(post, isWhole, scope))
  }

  html(post: PostEntity, opening?: (html: string) => unknown): string {
    const body = this.plainBody(post)
    if (!body) return this.#guarded(post, () => this.#renderOncePerPage(post))
    if (!this.#hasComponents(post, body)) return this.#converted(post, body)
    return this.#guarded(post, () => this.#context.components.html(post, body, opening))
  }

  htmlToRead(post: PostEntity, opening?: (html: string) => unknown): string {
    return this.#context.components.textWhileRunning(post) ?? this.html(post, opening)
  }

  #hasComponents(post: PostEntity, body: Body): boolean {
    return this.#context.components.areIn(body, () => this.#converted(post, body))
  }

  #converted(post: PostEntity, body: Body): string {
    if (this.#last?.post === post) return this.#last.html
    return this.#guarded(post, () => {
      const { markup, files } = this.#context
      if (files.tracker.isSettingUp) return markup.html(body)
      if (!markup.keyOf(body)) return remember(this.#onThisPage, post, () => markup.html(body))
      const html = markup.html(body)
      this.#last = { post, html }
      return html
    })
  }

  markdown(post: PostEntity, key: string, text: string): string {
    // A text of several lines starts below its key.
    const firstLine = (): number => (post.placeOf(key).line ?? 1) + Number(text.includes('\n'))
    const body = { ...bodyOf(text, 'markdown'), file: post.file, language: post.origin.textLanguage.code, firstLine }
    try {
      return this.#context.convert(body, () => post.view)
    } catch (error) {
      throw error instanceof SiteError ? new SiteError(problemsOf(error, post.placeOf(key))) : error
    }
  }

  link(post: PostEntity, html: string): string {
    const { links, markup } = this.#context
    const isInFeed = markup.dialect.math !== undefined && links.page?.absoluteLinks === true
    return links.inBodies.rewrite(post, isInFeed ? withFormulasAsMathml(html) : html)
  }

  handOut(post: PostEntity, member: string, text: string): string {
    // Reading such a body again would call its helpers again, which the record of calls does not expect.
    if (member === 'raw' || this.isPlain(post)) this.#handed.push([text, ['member', post.address, member]])
    return text
  }

  originOf(text: string): Reference | undefined {
    return this.#handed.findLast(([handed]) => handed === text)?.[1]
  }

  /** Forgets the texts of the last page. */
  nextPage(): void {
    if (this.#handed.length) this.#handed.length = 0
    if (this.#onThisPage.size) this.#onThisPage.clear()
    this.#context.components.nextPage()
  }

  #textOf(post: PostEntity): string {
    // The index has already warned of the file's encoding.
    return this.#context.files.sources.text(post.file, () => {})
  }

  #renderOncePerPage(post: PostEntity): string {
    const { recording, userCodeDepth } = this.#context.files.tracker
    // What a body does within a call of the site's code is not in the page's trace, so that result is not shared.
    return recording && userCodeDepth === 0
      ? remember(this.#onThisPage, post, () => this.#render(post))
      : this.#render(post)
  }

  #guarded(post: PostEntity, render: () => string): string {
    if (this.#rendering.has(post)) {
      throw fault("This post's body prints itself.", 'Do not read its content, excerpt or toc from within it.', {
        file: post.file,
      })
    }
    this.#rendering.add(post)
    try {
      return render()
    } catch (error) {
      // A fault in the Markdown knows its line in the body, but not its file.
      const inFile = (problem: Problem): Problem => ({
        ...problem,
        file: post.file,
        line: problem.line && problem.line + this.#sourceOf(post).firstLine - 1,
      })
      const isInMarkdown = error instanceof SiteError && error.problems.every(({ file, line }) => !file && line)
      const problems = isInMarkdown ? error.problems : this.#context.explain(error)
      throw new SiteError(problems.map((problem) => (problem.file ? problem : inFile(problem))))
    } finally {
      this.#rendering.delete(post)
    }
  }

  #sourceOf(post: PostEntity, isWhole = false): { source: string; firstLine: number } {
    const { source, firstLine } = bodyIn(this.#textOf(post), isWhole ? { ...post.entry, cut: undefined } : post.entry)
    return { source: separatedSource(source, separatorOf(post)), firstLine }
  }

  #render(post: PostEntity, isWhole = false, ownScope?: EngineContext): string {
    const { engines } = this.#context
    const { source, firstLine } = this.#sourceOf(post, isWhole)
    const file = engineFile(this.#context.files, post.file, firstLine)
    const scope = ownScope ?? this.#context.scopeFor(post, file)
    const isTemplate = (it: string): boolean => !engines.coreFormat(it) && engines.get(it)?.kind === 'template'
    const named = post.extensions.filter(isTemplate)
    const chosen = chosenEngine(post)
    // An extension that names an engine outranks `engine`. `.html` and `.xml` name none.
    const templates = chosen && named.every((it) => /:(html?|xml)$/.test(it)) ? [chosen] : named
    if (chosen && templates.includes(chosen)) refuseUnknownEngine(engines, post, chosen)
    const later = post.extensions.filter((it) => !isTemplate(it))
    const { hidden, restore } = hideCode(source, engines.coreFormat(later[0] ?? '') === 'markdown')
    const filled = restore(compileChain(this.#context, templates, hidden, file)(scope))
    const hasTags = templates.every((it) => !it.endsWith(':xml')) && /\{\{[<%]/.test(source)
    const isHtmlTemplate = later.length === 0 && (hasTags || filled.includes('</highlight>'))
    return compileChain(this.#context, isHtmlTemplate ? ['html'] : later, filled, file)(scope)
  }
}

/** A blank line as the separator asks for the first paragraph, which is what an excerpt is anyway. */
function separatorOf(post: PostEntity): string | undefined {
  return String(post.setting('excerptseparator') ?? '').trim() || undefined
}
