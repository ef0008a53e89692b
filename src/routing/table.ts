import { formatPlace, type Place, type Problem } from '../base/errors.ts'
import { encodePath, folderOf } from '../base/paths.ts'
import type { Page } from './page.ts'

/** File systems on macOS and Windows take `A` for `a`, so on every system two paths that differ only so are one. */
const keyOf = (path: string): string => path.toLowerCase()

/** Every output of the site, in the order in which it was routed. */
export class RouteTable {
  readonly base: string
  /** Counts the pages that were given to a language, so that what is worked out from them can be kept. */
  changes = 0
  readonly #pages = new Map<string, Page>()
  /** For each folder, one output in it. */
  readonly #folders = new Map<string, Page>()
  readonly #clashes: [Page, Page][] = []
  readonly #encodedBase: string

  constructor(base: string) {
    this.base = base
    this.#encodedBase = encodePath(base)
  }

  get pages(): Page[] {
    return [...this.#pages.values()]
  }

  /** A site path, which has no leading `/`, as a link. */
  urlOf(sitePath: string): string {
    return this.#encodedBase + encodePath(sitePath)
  }

  at(path: string): Page | undefined {
    const page = this.#pages.get(keyOf(path))
    return page?.path === path ? page : undefined
  }

  /** The output that a host would serve for a site path. */
  serving(sitePath: string): Page | undefined {
    if (sitePath === '' || sitePath.endsWith('/')) return this.at(`${sitePath}index.html`)
    return this.at(sitePath) ?? this.at(`${sitePath}.html`) ?? this.at(`${sitePath}/index.html`)
  }

  /** The output that is at a path, that needs it as a folder, or that is where the path needs a folder. */
  rivalOf(path: string): Page | undefined {
    const key = keyOf(path)
    let rival = this.#pages.get(key) ?? this.#folders.get(key)
    for (let folder = folderOf(key); folder && !rival && !this.#folders.has(folder); folder = folderOf(folder)) {
      rival = this.#pages.get(folder)
    }
    return rival
  }

  add(page: Page): void {
    const rival = this.rivalOf(page.path)
    if (rival) this.#clashes.push([rival, page])
    else this.replace(page)
  }

  replace(page: Page): void {
    const key = keyOf(page.path)
    if (page.language || this.#pages.get(key)?.language) this.changes++
    this.#pages.set(key, page)
    for (let folder = folderOf(key); folder && !this.#folders.has(folder); folder = folderOf(folder)) {
      this.#folders.set(folder, page)
    }
  }

  clashes(placeOf: (error: unknown) => Place | undefined): Problem[] {
    return this.#clashes.map(([first, second]) => describeClash(first, second, placeOf))
  }
}

export function describeClash(first: Page, second: Page, placeOf: (error: unknown) => Place | undefined): Problem {
  const describe = (page: Page, number: number): string => {
    const place = placeOf(page.origin)
    const from = [page.source, place && `the route at ${formatPlace(place)}`].filter(Boolean).join(', by ')
    return `\n  ${number}. ${page.path}, from ${from}`
  }
  const cause =
    first.path === second.path
      ? `Two outputs have the path ${first.path}.`
      : keyOf(first.path) === keyOf(second.path)
        ? 'Two outputs have paths that differ only in case, which many disks take for one.'
        : 'One output needs as a folder the path that another has as a file.'
  return {
    ...(placeOf(second.origin) ?? { file: second.source }),
    code: 'output-clash',
    message: cause + describe(first, 1) + describe(second, 2),
    remedy:
      first.origin || second.origin
        ? 'Change a urlPattern, slug, permalink or file name, so that each has a path of its own.'
        : 'Rename or remove one of them.',
  }
}
