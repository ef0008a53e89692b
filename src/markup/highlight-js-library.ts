import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { once } from '../base/lazy.ts'
import { unobserved } from '../base/observer.ts'
import { packageRoot, readManifest } from '../base/package.ts'
import { Tokens } from './highlight-js-tokens.ts'

/** Its own types would bring the browser's into the whole project. */
interface Library {
  newInstance(): Library
  registerLanguage(id: string, definition: unknown): void
  configure(options: { __emitter: typeof Tokens }): void
  listLanguages(): string[]
  getLanguage(name: string): object | undefined
  highlight(code: string, options: { language: string; ignoreIllegals: boolean }): { value: string | Tokens }
}

/** What `highlight-js.mjs` found out about one version, when the package was built. */
interface Index {
  version: string
  ids: string[]
  /** For each name of a language, its id and then those of all that it can embed. None if that is every language. */
  needs: Record<string, string[]>
}

const index = once((): Index => JSON.parse(readFileSync(join(packageRoot, 'dist', 'highlight-js.json'), 'utf8')))

/**
 * One installed copy of highlight.js. Loading all its languages takes as long as colouring a few hundred blocks. But one
 * colours what it embeds only if that is loaded, and no result may depend on order, so only the index can spare that.
 */
export class HighlightJs {
  readonly #load: <Module>(name: string) => Module
  readonly #index: Index | undefined
  readonly #whole = once(() => this.#load<Library>('highlight.js'))
  readonly #partial = once(() => {
    const library = this.#load<Library>('highlight.js/lib/core').newInstance()
    // Only the version of the index comes here, so the private option is known to be there.
    library.configure({ __emitter: Tokens })
    return library
  })
  readonly #loaded = new Set<string>()

  constructor(folder: string) {
    const manifest = join(folder, 'package.json')
    const require = createRequire(manifest)
    this.#load = (name) => unobserved(() => require(name))
    this.#index = readManifest(manifest)?.version === index().version ? index() : undefined
  }

  languageNames(): string[] {
    return this.#index?.ids ?? this.#whole().listLanguages()
  }

  /** Nothing for a language that it does not know. */
  highlight(code: string, name: string): Tokens | undefined {
    const needs = this.#index?.needs
    if (needs ? !Object.hasOwn(needs, name) : !this.#whole().getLanguage(name)) return undefined
    const ids = needs?.[name] ?? []
    const library = ids.length ? this.#partial() : this.#whole()
    for (const id of ids.filter((it) => !this.#loaded.has(it))) {
      library.registerLanguage(id, this.#load(`highlight.js/lib/languages/${id}`))
      this.#loaded.add(id)
    }
    const { value } = library.highlight(code, { language: ids[0] ?? name, ignoreIllegals: true })
    return typeof value === 'string' ? Tokens.fromHtml(value) : value
  }
}
