import type { Controller, Hook, PathPattern, Site } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { lazyPackage } from '../base/lazy.ts'
import { normalName } from '../base/names.ts'
import { folderOf, isUnder } from '../base/paths.ts'
import type { PlainObject } from '../base/values.ts'

const picomatch = lazyPackage<typeof import('picomatch')>('picomatch')

/** A file's names: its own, and the one that it is written under. Both are from the site's root. */
export type Names = [source: string, output: string]

const GLOB = /[*?[{]/

type Matcher = (names: Names) => boolean

/** What one `controller.ts` asked for. */
export class Rules {
  readonly file: string
  readonly folder: string
  readonly helpers: PlainObject = {}
  readonly hooks: { matches: Matcher; hook: Hook }[] = []
  /** A layout with no pattern is for HTML pages only. */
  readonly layouts: { matches?: Matcher; name: string; origin: Error }[] = []
  readonly ignored: Matcher[] = []
  readonly priorities: { matches: Matcher; priority: number }[] = []
  readonly #paths: { pattern: string; origin: Error }[] = []

  constructor(file: string) {
    this.file = file
    this.folder = folderOf(file)
  }

  /** The object that the controller's function is handed. */
  controller(site: Site): Controller {
    return {
      site,
      before: (...args) => {
        const hook = args.at(-1)
        if (typeof hook !== 'function')
          throw fault('c.before has no function to run.', "Write: c.before('index.html', (page) => { … })")
        this.hooks.push({
          matches: args.length > 1 ? this.#expectedMatcher(args.slice(0, -1) as PathPattern[]) : () => true,
          hook,
        })
      },
      layout: (first: PathPattern, name?: string) => {
        this.layouts.push({
          matches: name === undefined ? undefined : this.#expectedMatcher([first]),
          name: name ?? String(first),
          origin: new Error(),
        })
      },
      helpers: (helpers) => void Object.assign(this.helpers, helpers),
      ignore: (...patterns) => void this.ignored.push(this.#matcher(patterns)),
      priority: (pattern, priority) => {
        if (typeof priority !== 'number') throw fault('A priority is a number.', "Write: c.priority('index.html', 1)")
        this.priorities.push({ matches: this.#expectedMatcher([pattern]), priority })
      },
    }
  }

  /** The plain paths that were given for pages, and that name none of these files. */
  unmatched(files: Names[]): { pattern: string; origin: Error }[] {
    return this.#paths.filter(({ pattern }) => !files.some(this.#matcher([pattern])))
  }

  #expectedMatcher(patterns: PathPattern[]): Matcher {
    for (const pattern of patterns)
      if (typeof pattern === 'string' && !GLOB.test(pattern)) this.#paths.push({ pattern, origin: new Error() })
    return this.#matcher(patterns)
  }

  #matcher(patterns: PathPattern[]): Matcher {
    const tests = patterns.flat().map(testFor)
    return (names) => names.some((name) => tests.some((test) => test(name.slice(this.folder.length + 1))))
  }
}

function testFor(pattern: PathPattern): (path: string) => boolean {
  // With a `/` in front as well, `/\/_/` finds a name at the top as it does one further down.
  if (pattern instanceof RegExp) return (path) => path.search(pattern) >= 0 || `/${path}`.search(pattern) >= 0
  if (typeof pattern !== 'string')
    throw fault(`${String(pattern)} is not a pattern.`, 'Pass a path, a glob or a regular expression.')
  const literal = normalName(pattern).replace(/^\.?\/|\/$/g, '')
  const glob = GLOB.test(literal) ? picomatch()(literal, { dot: true }) : undefined
  return (path) => isUnder(path, literal) || (glob?.(path) ?? false)
}
