import type { Alternate } from '../api/index.ts'
import { remember } from '../base/lazy.ts'
import { extensionOf } from '../base/paths.ts'
import { type LanguageEntity, type Languages, splitAddress } from '../content/languages.ts'
import { ListPage } from '../content/pager.ts'
import { PostEntity } from '../content/post.ts'
import { Subject, splitMember } from '../tracking/subject.ts'
import type { Tracker } from '../tracking/tracker.ts'
import { entityOf } from '../tracking/view.ts'
import { isRendered, type Page } from './page.ts'
import type { RouteTable } from './table.ts'

/** Whether a page shows a post that is not translated into its language. */
function isFallback({ item }: Page): boolean {
  const post = entityOf(item)
  return post instanceof PostEntity && post.origin.isFallback
}

/** Which pages are one page in several languages. */
export class Alternates extends Subject {
  readonly #table: RouteTable
  readonly #languages: Languages
  readonly #texts = { all: new Map<Page[], string>(), translated: new Map<Page[], string>() }
  readonly #lists = new Map<string, Alternate[]>()
  #groups: { size: number; byPath: Map<string, Page[]> } | undefined

  constructor(tracker: Tracker, table: RouteTable, languages: Languages) {
    super(tracker, 'alternates')
    this.#table = table
    this.#languages = languages
  }

  /** The page itself and its translations. With `fallbacks`, also the pages that stand in for missing ones. */
  of(page: Page, fallbacks = false): Alternate[] {
    const lines = this.read(`${fallbacks ? 'all' : 'translated'} ${page.path}`) as string
    return remember(this.#lists, lines, this.#parse).slice()
  }

  readonly #parse = (lines: string): Alternate[] =>
    (lines ? lines.split('\n') : []).map((line) => {
      const [code, url] = splitMember(line)
      return Object.freeze({ lang: (this.#languages.find(code) ?? this.#languages.default).view, url })
    })

  /** One text, which is quick to sign. The pages of a group share it. */
  value(member: string): string {
    const [kind, path] = splitMember(member)
    const page = this.#table.at(path)
    const pages = (this.#languages.all.length > 1 && this.#grouped().get(path)) || (page ? [page] : [])
    return remember(this.#texts[kind === 'all' ? 'all' : 'translated'], pages, () =>
      pages
        .filter((it) => kind === 'all' || !isFallback(it))
        .map((it) => `${(it.language ?? this.#languages.default).code} ${it.url}`)
        .join('\n'),
    )
  }

  describe(): string {
    return "the list of the page's translations"
  }

  #grouped(): Map<string, Page[]> {
    const size = this.#table.changes
    if (this.#groups?.size !== size) this.#groups = { size, byPath: groupPages(this.#table.pages, this.#languages.all) }
    return this.#groups.byPath
  }
}

function groupPages(all: Page[], languages: LanguageEntity[]): Map<string, Page[]> {
  const groups = new Map<string, Page[]>()
  const pages = all.filter((page) => page.language && isRendered(page) && !page.redirectTo)
  const others: Page[] = []
  for (const language of languages) {
    // A post with two routes has two pages, and the second belongs with the second.
    const seen = new Map<string, number>()
    for (const page of pages) {
      if (page.language !== language) continue
      const subject = subjectOf(page)
      if (!subject) others.push(page)
      const key =
        subject ?? `path ${page.path.slice(page.path.startsWith(language.prefix) ? language.prefix.length : 0)}`
      const count = seen.get(key) ?? 0
      seen.set(key, count + 1)
      remember(groups, `${count} ${key}`, () => []).push(page)
    }
  }
  const byPath = new Map([...groups.values()].flatMap((group) => group.map((page) => [page.path, group])))
  joinByCall(others, byPath, languages)
  return byPath
}

/** What a page shows, in no language. Nothing if its item is not content. */
function subjectOf({ item, maker, path }: Page): string | undefined {
  const entity = entityOf(item)
  if (entity instanceof PostEntity) return `${extensionOf(path)} ${entity.origin.key}`
  const owner = item instanceof ListPage ? ListPage.ownerOf(item) : entity
  const how = maker.kind === 'template' ? maker.name : extensionOf(path)
  return owner && `${how} ${splitAddress(owner.address)[0]} ${item instanceof ListPage ? item.slug : ''}`
}

/** A line of routes.ts that gives each language one page gives translations, even if it translates their URLs. */
function joinByCall(pages: Page[], byPath: Map<string, Page[]>, languages: LanguageEntity[]): void {
  const byCall = new Map<string | undefined, Page[]>()
  for (const page of pages) remember(byCall, page.origin?.stack, () => []).push(page)
  for (const made of byCall.values()) {
    const ordered = languages.flatMap((language) => made.find((page) => page.language === language) ?? [])
    const isWhole = made.every((page) => byPath.get(page.path)?.every((it) => made.includes(it)))
    if (ordered.length === made.length && isWhole) for (const page of made) byPath.set(page.path, ordered)
  }
}
