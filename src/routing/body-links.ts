import { posix } from 'node:path'
import { folderOf } from '../base/paths.ts'
import type { Languages } from '../content/languages.ts'
import type { PostEntity } from '../content/post.ts'
import type { Translations } from '../content/translations.ts'
import { DATA_FOLDER } from '../content/tree.ts'
import { rewriteHtmlLinks, splitLink } from '../markup/html-links.ts'
import { resolveLink } from './linked-files.ts'
import type { Links } from './links.ts'
import { pathIn, type Target } from './rooted.ts'

interface Context {
  languages: Languages
  translations: Translations
}

/** The links that were written in a post's body, for the page that shows that body. */
export class BodyLinks {
  readonly #links: Links
  readonly #context: Context

  constructor(links: Links, context: Context) {
    this.#links = links
    this.#context = context
  }

  rewrite(post: PostEntity, html: string): string {
    const isRight = (link: string): boolean => {
      const [url, clashing] = this.#follow(post, link)
      return url === link && !clashing
    }
    // On a post's own page most links stay as they are, and that can be told without parsing.
    return rewriteHtmlLinks(html, (link) => this.urlOf(post, link), isRight)
  }

  urlOf(post: PostEntity, link: string): string {
    const [url, clashing] = this.#follow(post, link)
    // The finished link would lead to the other output, so the file is requested here, to have the clash reported.
    if (clashing) this.#links.tracker.request(clashing)
    return url
  }

  /** What to write for a link, and the file that it means if another output has that file's URL. */
  #follow(post: PostEntity, link: string): [url: string, clashing?: string] {
    const links = this.#links
    const [path, suffix] = splitLink(link)
    const isRooted = path.startsWith('/')
    const file = path && posix.join(isRooted ? DATA_FOLDER : folderOf(post.file), pathIn(path))
    const [source, attachment] = (file && this.#source(post, file)) || []
    const clashing = attachment && links.read(`file ${source}`) !== undefined ? attachment : undefined
    const url = source || (isRooted ? (links.read(`path ${path}`) as Target)[0] : undefined)
    if (url) return [this.#spell(url + suffix), clashing]
    const home = post.read('url') as string | undefined
    const isAtHome = home === undefined || (home === links.page?.url && !links.page.absoluteLinks)
    return [isAtHome ? link : this.#spell(resolveLink(home, link))]
  }

  /** A source leads to its translation, unless the link names another language than that of the text that holds it. */
  #source(post: PostEntity, file: string): Target | undefined {
    const { languages, translations } = this.#context
    const named = languages.areNamed ? translations.markOf(file) : undefined
    const language = named && named !== post.origin.textLanguage ? named : (languages.chosen ?? post.language)
    return this.#links.read(language.asking(`source ${file}`)) as Target | undefined
  }

  /** Bodies keep links from the root under `--local`, since the finished page is respelled anyway. */
  #spell(url: string): string {
    return this.#links.page?.absoluteLinks ? this.#links.spell(url) : url
  }
}
