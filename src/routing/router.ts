import type { Category, Route } from '../api/index.ts'
import { fault, type Problem, problemsOf } from '../base/errors.ts'
import { digest } from '../base/hash.ts'
import { plural } from '../base/names.ts'
import { isHtmlPath, withoutExtension } from '../base/paths.ts'
import { checkOptions } from '../base/suggest.ts'
import type { LanguageEntity, Languages } from '../content/languages.ts'
import { Routable } from '../content/members.ts'
import { ListPage } from '../content/pager.ts'
import { PostEntity } from '../content/post.ts'
import { listIdentityOf } from '../content/post-list.ts'
import type { Engines } from '../engines/registry.ts'
import { entityOf } from '../tracking/view.ts'
import { isFeedPath, type Maker, type Page } from './page.ts'
import { endsInExtension, type Location, locate, parsePattern } from './pattern.ts'
import { permalinkOf } from './permalink.ts'
import type { RouteTable } from './table.ts'

export type AnyRoute = Route<unknown>

export interface RouterContext {
  table: RouteTable
  engines: Engines
  languages: Languages
  data(): Category
  isTemplateFile(name: string): boolean
  /** Says where in the site's code an error was made. */
  explain(error: unknown, origin?: Error): Problem[]
  warn(warning: Problem): void
}

/** What all the items of one route share. */
interface Call {
  route: AnyRoute
  origin: Error
  locate: ReturnType<typeof locator>
  maker: Maker
  isHtml: boolean
}

const OPTIONS = [
  'urlPattern',
  'data',
  'template',
  'pure',
  'buildAnyway',
  'absoluteLinks',
  'contentType',
  'redirectTo',
  'ifTaken',
]
const MOST_FAULTS_A_ROUTE = 20

/** Turns calls of `site.route` into pages, and tells content its URLs and neighbours. */
export class Router {
  /** Faults of single items. Routing goes on, so that one run can report them all. */
  readonly problems: Problem[] = []
  readonly #context: RouterContext

  constructor(context: RouterContext) {
    this.#context = context
  }

  add(route: AnyRoute): void {
    validate(route)
    const origin = new Error()
    const data = typeof route.data === 'string' ? this.#context.data().get(route.data) : route.data
    const isList = Array.isArray(data) || listIdentityOf(data) !== undefined
    const items = isList ? [...(data as Iterable<unknown>)] : [data ?? {}]
    const isFixed = typeof route.urlPattern === 'string' && !route.urlPattern.includes('{') && !route.ifTaken
    if (isFixed && items.filter((item) => !hasOwnUrl(item)).length > 1) {
      throw fault(
        `This route gives a page for each of its ${items.length} items, and its pattern has no {key} to tell them apart.`,
        "Add one, as in 'blog/{slug}/'. For one page that lists them, pass them in an object: { posts }.",
      )
    }
    const call: Call = {
      route,
      origin,
      locate: locator(route, this.#prefix),
      ...this.#making(route.template, route.pure),
    }

    const problems: Problem[] = []
    for (let index = 0; index < items.length; index++) {
      const item = items[index]
      const entity = entityOf(item)
      const label = entity instanceof Routable ? entity.label : isList ? `item ${index + 1} of its data` : 'its data'
      const post = entity instanceof PostEntity ? entity : undefined
      try {
        this.#addPage(this.#pageFor(call, item, label, post), route)
        if (post && isList && !route.redirectTo)
          post.neighbours ??= [postOf(items[index + 1]), postOf(items[index - 1])]
      } catch (error) {
        problems.push(
          ...this.#context.explain(error, origin).map((problem) => ({ ...problem, file: problem.file ?? post?.file })),
        )
      }
    }
    const more = problems.splice(MOST_FAULTS_A_ROUTE)
    if (more[0]) problems.push({ ...more[0], message: `This route fails for ${plural(more.length, 'more item')}.` })
    this.problems.push(...problems)
  }

  #pageFor(call: Call, item: unknown, label: string, post: PostEntity | undefined): Page {
    const { route, origin } = call
    // Front matter overrides a post's first route, and no later one.
    const own = post && post.url === undefined && !route.redirectTo ? post : undefined
    const template = textOf(own, 'template')
    const { maker, isHtml } = template ? this.#making(template) : call
    const { path, link } = (own && this.#permalinkOf(own, isHtml)) ?? call.locate(item, label, isHtml)
    return {
      path,
      url: this.#context.table.urlOf(link),
      maker,
      item,
      origin,
      source: post?.file,
      language: this.#languageOf(item),
      layout: textOf(own, 'layout'),
      buildAnyway: route.buildAnyway,
      absoluteLinks: route.absoluteLinks ?? isFeedPath(path),
      contentType: textOf(own, 'contenttype') ?? route.contentType,
      redirectTo: route.redirectTo,
    }
  }

  get #prefix(): string {
    return this.#context.languages.calling?.prefix ?? ''
  }

  /** A route of the site as a whole gives a page the language of the content that it shows. */
  #languageOf(item: unknown): LanguageEntity | undefined {
    const { languages } = this.#context
    if (!languages.areNamed || languages.calling) return languages.calling
    const entity = item instanceof ListPage ? ListPage.ownerOf(item) : entityOf(item)
    return entity && languages.ofAddress(entity.address)
  }

  #making(template: AnyRoute['template'], isPure = false): { maker: Maker; isHtml: boolean } {
    if (typeof template !== 'string') {
      const pure = isPure ? digest(String(template)) : undefined
      return { maker: { kind: 'function', render: template, pure }, isHtml: false }
    }
    return { maker: { kind: 'template', name: template }, isHtml: this.#makesHtml(template) }
  }

  #permalinkOf(post: PostEntity, isHtml: boolean): Location | undefined {
    try {
      return permalinkOf(post, isHtml, post.language.prefix)
    } catch (error) {
      const [{ message, remedy }] = problemsOf(error) as [Problem]
      throw fault(message, remedy, post.placeOf(post.field('permalink') ? 'permalink' : 'urlformat'))
    }
  }

  /** `post.html`, `post.pug` and `post.html.eta` make HTML; `robots.txt` and `feed.xml.eta` do not. */
  #makesHtml(template: string): boolean {
    const name = template.replace(/\.ts$/, '')
    const { extensions, rest } = this.#context.engines.chainOf(name)
    if (isHtmlPath(name) || isHtmlPath(withoutExtension(name))) return true
    // A name with no extension at all may be that of `post.html`, or of a text template such as `CNAME`.
    return (extensions.length > 0 || name !== template || !this.#context.isTemplateFile(name)) && !endsInExtension(rest)
  }

  #addPage(page: Page, { ifTaken }: AnyRoute): void {
    const { table, warn } = this.#context
    const rival = ifTaken
      ? (table.rivalOf(page.path) ?? table.at(page.path.replace(/\/index\.html$/, '.html')))
      : undefined
    if (rival && ifTaken === 'warn') {
      const message = `${page.url} is taken by ${rival.source ?? rival.path}, so no ${page.redirectTo ? 'redirect' : 'second page'} is written there.`
      warn({ file: page.source, message, remedy: 'Remove it, or move the other page.' })
      return
    }
    if (rival?.path === page.path) table.replace(page)
    else table.add(page)

    const entity = entityOf(page.item)
    if (entity instanceof Routable && !page.redirectTo) entity.url ??= page.url
    if (page.item instanceof ListPage) ListPage.place(page.item, page.url)
  }
}

function textOf(post: PostEntity | undefined, key: string): string | undefined {
  const value = post?.field(key)
  return value === undefined ? undefined : String(value).trim() || undefined
}

const hasOwnUrl = (item: unknown): boolean => ['permalink', 'urlformat'].some((key) => textOf(postOf(item), key))

function postOf(item: unknown): PostEntity | undefined {
  const entity = entityOf(item)
  return entity instanceof PostEntity ? entity : undefined
}

function locator(
  { urlPattern }: AnyRoute,
  prefix: string,
): (item: unknown, label: string, isHtml: boolean) => Location {
  if (typeof urlPattern === 'string') {
    const pattern = parsePattern(urlPattern)
    return (item, label, isHtml) => locate(pattern.fill(item, label), isHtml && !pattern.hasExtension, prefix)
  }
  return (item, label, isHtml) => {
    const url: unknown = urlPattern(item)
    if (typeof url !== 'string' || url === '') {
      throw fault(
        `The urlPattern function gave no URL for ${label}.`,
        'Return a text such as "about/", or "/" for the home page.',
      )
    }
    return locate(url, isHtml && !endsInExtension(url), prefix)
  }
}

function validate(route: AnyRoute): void {
  const example = "site.route({ urlPattern: '{slug}.html', data: 'essays/*', template: 'post.html' })"
  checkOptions('A route', route, OPTIONS)
  for (const key of ['urlPattern', 'template'] as const) {
    if (!['string', 'function'].includes(typeof route[key]))
      throw fault(`This route has no ${key}.`, `For example: ${example}`)
  }
  if (route.data instanceof Promise)
    throw fault("This route's data is a promise.", 'Put "await" before it, and "async" before the function.')
}
