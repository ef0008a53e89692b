import { once, remember } from '../base/lazy.ts'
import { isUnder, SOURCE_FOLDER } from '../base/paths.ts'
import type { PostEntity } from '../content/post.ts'
import { DATA_FOLDER } from '../content/tree.ts'
import { chosenEngine } from '../render/chosen-engine.ts'
import { TEMPLATES_FOLDER } from '../render/templates.ts'
import type { SiteContent } from './content.ts'

/** Which names a site has taken for keys of its own. Posts gained members later, which must not hide those. */
export class UsedKeys {
  readonly #content: SiteContent
  readonly #script: string
  readonly #answers = new Map<string, boolean>()

  /** `script` is the site's compiled code. */
  constructor(content: SiteContent, script: string) {
    this.#content = content
    this.#script = script
  }

  /** Whether a post or category has the key. */
  has(key: string): boolean {
    // Until routes.ts and the hooks have run, pages can still be mounted.
    return this.#isSettingUp ? this.#find(key) : remember(this.#answers, key, this.#find)
  }

  /**
   * Whether the name of a method is only a key here: something has the key, and no template or code calls the method.
   * Then `if (post.file)` asks for the key, as it did before there was such a method.
   */
  isOnlyKey(name: string): boolean {
    return remember(this.#answers, `only ${name} ${this.#isSettingUp}`, () => {
      const call = new RegExp(String.raw`\.${name}\s*(\?\.)?\(`)
      return this.has(name) && !this.#programs().some((text) => call.test(text))
    })
  }

  get #isSettingUp(): boolean {
    return this.#content.context.tracker.isSettingUp
  }

  readonly #find = (key: string): boolean =>
    this.#content.allPosts().some((post) => post.field(key) !== undefined) ||
    this.#content.allCategories().some(({ meta }) => meta.value(key) !== undefined)

  /** Each text in which a call could stand. */
  readonly #programs = once((): string[] => {
    const { sources, engines } = this.#content.context
    const runsCode = (post: PostEntity): boolean =>
      chosenEngine(post) !== undefined || post.extensions.some((extension) => !engines.coreFormat(extension))
    const mayBeTemplate = (path: string): boolean =>
      isUnder(path, TEMPLATES_FOLDER) || (!isUnder(path, DATA_FOLDER) && engines.chainOf(path).extensions.length > 0)
    const posts = this.#content.allPosts().flatMap((post) => (runsCode(post) ? post.file : []))
    const files = [...sources.list(SOURCE_FOLDER).filter(mayBeTemplate), ...posts]
    return [this.#script, ...files.map((path) => sources.bytes(path).toString())]
  })
}
