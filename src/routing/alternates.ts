import type { Alternate } from '../api/index.ts'
import { remember } from '../base/lazy.ts'
import { extensionOf } from '../base/paths.ts'
import { type LanguageEntity, type Languages, splitAddress } from '../content/languages.ts'
import { ListPage } from '../content/pager.ts'
import { PostEntity } from '../content/post.ts'
import { sign } from '../tracking/signature.ts'
import { Subject } from '../tracking/subject.ts'
import type { Tracker } from '../tracking/tracker.ts'
import { entityOf } from '../tracking/view.ts'
import { isRendered, type Page } from './page.ts'
import type { RouteTable } from './table.ts'

/** Whether a page shows a post that is not translated into its language. */
function isFallback({ item }: Page): boolean {
  const post = entityOf(item)
  return post instanceof PostEntity && post.origin.isFallback
}

/** A page and its translations, as pages read them. */
interface List {
  alternates: Alternate[]
  signature: string | undefined
}

interface Group {
  pages: Page[]
  all?: List
  translated?: List
}

const ALL = 'all '
const TRANSLATED = 'translated '

/** Which pages are one page in several languages. */
export class Alternates extends Subject {
  readonly #table: RouteTable
  readonly #languages: Languages
  #groups: { size: number; byPath: Map<string, Group> } | undefined

  constructor(tracker: Tracker, table: RouteTable, languages: Languages) {
    super(tracker, 'alternates')
    this.#table = table
    this.#languages = languages
  }

  /** The page itself and its translations. With `fallbacks`, also the pages that stand in for missing ones. */
  of({ path }: Pick<Page, 'path'>, fallbacks = false): Alternate[] {
    this.tracker.note(this, (fallbacks ? ALL : TRANSLATED) + path)
    return this.#list(path, fallbacks).alternates.slice()
  }

  value(member: string): List {
    const fallbacks = member.startsWith(ALL)
    return this.#list(member.slice((fallbacks ? ALL : TRANSLATED).length), fallbacks)
  }

  override signMember(member: string): string {
    const list = this.value(member)
    list.signature ??= sign(list.alternates.map(({ lang, url }) => `${lang} ${url}`).join('\n'))
    return list.signature
  }

  describe(): string {
    return "the list of the page's translations"
  }

  #list(path: string, fallbacks: boolean): List {
    const group = (this.#languages.all.length > 1 && this.#grouped().get(path)) || this.#alone(path)
    const kind = fallbacks ? 'all' : 'translated'
    group[kind] ??= this.#listOf(fallbacks ? group.pages : group.pages.filter((page) => !isFallback(page)))
    return group[kind]
  }

  #alone(path: string): Group {
    const page = this.#table.at(path)
    return { pages: page ? [page] : [] }
  }

  #listOf(pages: Page[]): List {
    const alternates = pages.map(({ language = this.#languages.default, url }) =>
      Object.freeze({ lang: language.view, url }),
    )
    return { alternates, signature: undefined }
  }

  #grouped(): Map<string, Group> {
    const size = this.#table.changes
    if (this.#groups?.size !== size) this.#groups = { size, byPath: groupPages(this.#table.pages, this.#languages.all) }
    return this.#groups.byPath
  }
}

function groupPages(all: Page[], languages: LanguageEntity[]): Map<string, Group> {
  const byLanguage = new Map(languages.map((language): [unknown, Page[]] => [language, []]))
  for (const page of all) if (isRendered(page) && !page.redirectTo) byLanguage.get(page.language)?.push(page)
  const byKey = new Map<string, Group[]>()
  const byPath = new Map<string, Group>()
  const others: Page[] = []
  for (const language of languages) {
    for (const page of byLanguage.get(language) ?? []) {
      const subject = subjectOf(page)
      if (!subject) others.push(page)
      const key =
        subject ?? `path ${page.path.slice(page.path.startsWith(language.prefix) ? language.prefix.length : 0)}`
      // A post with two routes has two pages, and the second belongs with the second.
      const groups = remember(byKey, key, () => [])
      const group = groups.find(({ pages }) => pages.at(-1)?.language !== language) ?? { pages: [] }
      if (group.pages.push(page) === 1) groups.push(group)
      byPath.set(page.path, group)
    }
  }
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
function joinByCall(pages: Page[], byPath: Map<string, Group>, languages: LanguageEntity[]): void {
  const byCall = new Map<string | undefined, Page[]>()
  for (const page of pages) remember(byCall, page.origin?.stack, () => []).push(page)
  for (const made of byCall.values()) {
    const ordered = languages.flatMap((language) => made.find((page) => page.language === language) ?? [])
    const isWhole = made.every((page) => byPath.get(page.path)?.pages.every((it) => made.includes(it)))
    const group = { pages: ordered }
    if (ordered.length === made.length && isWhole) for (const page of made) byPath.set(page.path, group)
  }
}
