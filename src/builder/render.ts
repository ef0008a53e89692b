import { type Problem, SiteError } from '../base/errors.ts'
import type { Page } from '../routing/page.ts'
import { openSite } from '../site/open.ts'
import { inSite } from '../site/presentable.ts'
import { loadSourceCache } from '../site/source-cache.ts'
import type { Workshop } from '../site/workshop.ts'
import type { SiteOptions } from './options.ts'
import { Selection } from './selection.ts'

export interface RenderOptions extends SiteOptions {
  /** Sources or outputs. Default: every page. */
  paths?: readonly string[]
}

/** Pages as text, by their path in the output. Nothing is written. */
export function render({
  root: folder,
  paths,
  local,
  drafts,
  future,
}: RenderOptions = {}): Promise<Record<string, string>> {
  return inSite(folder, async (root) => {
    const { parts, close } = await openSite({ root, memory: loadSourceCache(root), local, drafts, future })
    try {
      const selection = paths && new Selection(paths, parts)
      const pages = parts.table.pages.filter((page) => page.maker.kind !== 'copy' && (selection?.hasPage(page) ?? true))
      return Object.fromEntries(
        Array.from(await renderPages(parts, pages), ([page, bytes]) => [page.path, bytes.toString()]),
      )
    } finally {
      close()
    }
  })
}

/** Renders pages in order. Throws, with the faults of all of them, if any failed. */
export async function renderPages(parts: Workshop, pages: Page[]): Promise<Map<Page, Buffer>> {
  const rendered = new Map<Page, Buffer>()
  const problems: Problem[] = []
  for (const page of pages) {
    try {
      rendered.set(page, (await parts.renderer.render(page)).bytes)
    } catch (error) {
      if (!(error instanceof SiteError)) throw error
      problems.push(...error.problems)
    }
  }
  if (problems.length) throw new SiteError(problems)
  return rendered
}
