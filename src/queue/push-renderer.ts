import type { Problem } from '../base/errors.ts'
import { buildWith } from '../builder/build.ts'
import type { BuildOptions } from '../builder/options.ts'
import { renderPages } from '../builder/render.ts'
import { Selection } from '../builder/selection.ts'
import { openSite } from '../site/open.ts'
import { loadSourceCache, type SourceCache } from '../site/source-cache.ts'
import { type PageTexts, type PushJob, refuseOutsidePaths } from './messages.ts'
import { WHOLE_SITE } from './page-cache.ts'

/** A worker's checkout, and the mode that it renders pushed jobs in. */
export type Checkout = { root: string } & Pick<BuildOptions, 'dest' | 'local' | 'drafts' | 'future'>

export interface PushOutcome {
  /** For each of the job's paths, the pages that it names. They are kept only if the job has a use for them. */
  named: Map<string, PageTexts>
  count: number
  warnings: Problem[]
}

type Keep = (path: string, bytes: Buffer, names: string[]) => void

/** Does pushed jobs. The site is opened anew for each, so it sees every edit and nothing that another job left. */
export class PushRenderer {
  readonly #checkout: Checkout
  #cache: SourceCache | undefined

  constructor(checkout: Checkout) {
    this.#checkout = checkout
  }

  async run(job: PushJob): Promise<PushOutcome> {
    refuseOutsidePaths(job.paths)
    const named = new Map((job.paths ?? [WHOLE_SITE]).map((name) => [name, Object.create(null) as PageTexts]))
    const keep: Keep = (path, bytes, names) => {
      for (const name of names) (named.get(name) as PageTexts)[path] = bytes.toString()
    }
    const wanted = job.returns || job.ttl ? keep : undefined
    return { named, ...(await (job.write ? this.#build(job, wanted) : this.#render(job, wanted))) }
  }

  async #build({ paths, params }: PushJob, keep: Keep | undefined): Promise<Omit<PushOutcome, 'named'>> {
    // With no paths this is an ordinary build, which must render even the fresh pages if their text is wanted.
    const selection = paths ? { only: paths } : { paths: keep && [WHOLE_SITE] }
    const { rendered, warnings } = await buildWith({ ...this.#checkout, ...selection }, { params, onRendered: keep })
    return { count: rendered.length, warnings }
  }

  async #render({ paths, params }: PushJob, keep: Keep | undefined): Promise<Omit<PushOutcome, 'named'>> {
    const site = await openSite({
      ...this.#checkout,
      params,
      cache: this.#cache ?? loadSourceCache(this.#checkout.root),
    })
    try {
      const selection = new Selection(paths ?? [WHOLE_SITE], site)
      const pages = await renderPages(site, selection)
      for (const [page, bytes] of pages) keep?.(page.path, bytes, selection.namesOf(page))
      return { count: pages.size, warnings: site.warnings() }
    } finally {
      this.#cache = site.sourceCache()
      site.close()
    }
  }
}
