import { listSome, type Problem } from '../base/errors.ts'
import { remember } from '../base/lazy.ts'
import { suggest } from '../base/suggest.ts'
import type { PostEntity } from '../content/post.ts'
import type { Page } from '../routing/page.ts'
import type { OpenSite } from '../site/open.ts'
import { splitMember } from '../tracking/subject.ts'
import type { Read } from '../tracking/tracker.ts'
import type { CheckProblem } from './result.ts'

const MOST_KEYS_SHOWN = 40

/** Finds what is not translated. That is a warning, and a key that no language has is a problem. */
export class LanguageCheck {
  readonly #site: Pick<OpenSite, 'content' | 'languages' | 'words'>
  /** The keys that pages asked for, by the code of the language. */
  readonly #asked = new Map<string, Set<string>>()
  /** The pages that printed each key for want of a text. */
  readonly #unknown = new Map<string, string[]>()

  constructor(site: Pick<OpenSite, 'content' | 'languages' | 'words'>) {
    this.#site = site
  }

  visit(page: Page, reads: Read[]): void {
    for (const { address, member, signature } of reads) {
      if (address !== this.#site.words.address) continue
      const [code, key] = splitMember(member)
      if (signature) remember(this.#asked, code, () => new Set()).add(key)
      else remember(this.#unknown, key, () => []).push(page.path)
    }
  }

  /** Where another language has the key, the key is itself the default language's text, as with gettext. */
  problems(): CheckProblem[] {
    const { words, languages } = this.#site
    const { code } = languages.default
    return [...this.#unknown]
      .filter(([key]) => !languages.all.some((it) => words.inLanguage(it.code, key)))
      .map(([key, pages]) => ({
        kind: 'name',
        file: words.fileOf(code),
        message: `There is no text for "${key}" in any language.`,
        remedy: suggest(key, words.keysOf(code), `Add it: ${key}: …`),
        pages,
      }))
  }

  warnings(): Problem[] {
    const { languages, content } = this.#site
    if (!languages.areNamed) return []
    const byKey = new Map<string, PostEntity[]>()
    const written = content.allPosts().filter((post) => post.isPublished && post.url !== undefined)
    for (const post of written) remember(byKey, post.origin.key, () => []).push(post)
    return [
      ...languages.all.flatMap(({ code }) => this.#missingKeys(code)),
      ...[...byKey.values()].flatMap((posts) => this.#missingTranslations(posts[0] as PostEntity)),
    ]
  }

  #missingKeys(code: string): Problem[] {
    const { words, languages } = this.#site
    const known = [...this.#unknown.keys()].filter((key) => languages.all.some((it) => words.inLanguage(it.code, key)))
    const keys = new Set([...words.keysOf(languages.default.code), ...(this.#asked.get(code) ?? []), ...known])
    const missing = [...keys].filter((key) => !words.inLanguage(code, key)).sort()
    if (missing.length === 0) return []
    const message = `These keys have no text in ${code}: ${listSome(missing, MOST_KEYS_SHOWN)}.`
    return [{ file: words.fileOf(code), message }]
  }

  #missingTranslations(post: PostEntity): Problem[] {
    const written = [post, ...post.context.translations.of(post)].map(({ language }) => language)
    const codes = this.#site.languages.all.filter((it) => !written.includes(it)).map(({ code }) => code)
    return codes.length ? [{ file: post.file, message: `This post is not translated into ${codes.join(', ')}.` }] : []
  }
}
