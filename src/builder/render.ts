import { isRendered, type Page } from '../routing/page.ts'
import { withSite } from '../site/open.ts'
import type { SiteOptions } from './options.ts'
import { Pass, type PassSite } from './pass.ts'
import { Selection } from './selection.ts'

export interface RenderOptions extends SiteOptions {
  /** Sources or outputs. Default: every page. */
  paths?: readonly string[]
}

/** Pages as text, by their path in the output. Nothing is written. */
export function render({ root, paths, local, drafts, future }: RenderOptions = {}): Promise<Record<string, string>> {
  return withSite({ root, local, drafts, future }, async (site) => {
    const pages = await renderPages(site, paths && new Selection(paths, site))
    return Object.fromEntries(Array.from(pages, ([page, bytes]) => [page.path, bytes.toString()]))
  })
}

/** Renders the routed pages, or some of them. Throws, with the faults of all, if any failed. */
export async function renderPages(site: PassSite, selection?: Selection): Promise<Map<Page, Buffer>> {
  const rendered = new Map<Page, Buffer>()
  const pass = new Pass(site, { takePage: (bytes, { page }) => void rendered.set(page, bytes) })
  await pass.visitAll(site.table.pages.filter((page) => isRendered(page) && (selection?.hasPage(page) ?? true)))
  pass.throwProblems()
  return rendered
}
