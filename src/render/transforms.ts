import type { Transform } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { lazyPackage } from '../base/lazy.ts'
import type { Page } from '../routing/page.ts'

const picomatch = lazyPackage<typeof import('picomatch')>('picomatch')

export interface AddedTransform {
  glob: string
  run: Transform
  isPure: boolean
  /** Made where it was added, for its stack. */
  origin: Error
  matches(page: Page): boolean
}

/** The functions that change the text of outputs, in the order in which they were added. */
export class Transforms {
  readonly #all: AddedTransform[] = []
  readonly #isRewritten: (page: Page) => boolean

  constructor(isRewritten: (page: Page) => boolean) {
    this.#isRewritten = isRewritten
  }

  add(glob: string, run: Transform, isPure: boolean, takes?: (page: Page) => boolean): void {
    if (typeof glob !== 'string' || !glob || typeof run !== 'function')
      throw fault('A transform needs a glob and a function.', "Write: site.transform('**/*.html', (text) => text)")
    const isMatch = picomatch()(glob.replace(/^\//, ''), { dot: true })
    const matches = (page: Page): boolean => {
      if (!takes) return isMatch(page.path)
      // A language's own glob starts at its prefix.
      const prefix = page.language?.prefix ?? ''
      return (
        takes(page) && (isMatch(page.path) || (page.path.startsWith(prefix) && isMatch(page.path.slice(prefix.length))))
      )
    }
    this.#all.push({ glob, run, isPure, origin: new Error(), matches })
  }

  of(page: Page): AddedTransform[] {
    return this.#all.filter(({ matches }) => matches(page))
  }

  /** A file that would be copied is read as text instead, if a transform is to change it and nothing rewrites it. */
  reaching(page: Page): Page {
    const isReached = page.maker.kind === 'copy' && this.of(page).length > 0 && !this.#isRewritten(page)
    return isReached ? { ...page, maker: { kind: 'asset', isCompiled: false } } : page
  }
}
