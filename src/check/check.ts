import { groupProblems, type Problem, SiteError } from '../base/errors.ts'
import { compareText } from '../base/names.ts'
import { attachmentPage } from '../routing/assets.ts'
import type { Page } from '../routing/page.ts'
import { openSite } from '../site/open.ts'
import { inSite, presentable } from '../site/presentable.ts'
import { loadSourceCache } from '../site/source-cache.ts'
import type { Workshop } from '../site/workshop.ts'
import { Addresses } from './addresses.ts'
import { formatOf, LinkCheck } from './links.ts'
import { NameCheck } from './names.ts'
import { checkRedirects } from './redirects.ts'
import type { CheckOptions, CheckProblem, CheckResult } from './result.ts'

/**
 * Renders the site in memory and finds what is broken in it. Nothing is written, and no other host is asked. Like
 * `build`, it throws if the sources cannot be read or routed.
 */
export function check({ root: folder, drafts, future }: CheckOptions = {}): Promise<CheckResult> {
  return inSite(folder, async (root) => {
    const names = new NameCheck()
    const site = await openSite({ root, memory: loadSourceCache(root), drafts, future, onLookup: names.noteLookup })
    try {
      const addresses = new Addresses(site.parts)
      const links = new LinkCheck(site.parts, addresses)
      const failures = await visitOutputs(site.parts, addresses, links, names)
      const problems: CheckProblem[] = [
        ...failures.map((problem) => ({ ...problem, kind: 'build' as const })),
        ...links.problems(),
        ...checkRedirects(site.parts, addresses),
        ...names.problems(site.parts),
      ]
      return { problems: inOrder(problems, root), warnings: site.warnings(), ...links.counts }
    } finally {
      site.close()
    }
  })
}

/** Shows each output to the checks, and gives the faults of those that could not be made. */
async function visitOutputs(
  parts: Workshop,
  addresses: Addresses,
  links: LinkCheck,
  names: NameCheck,
): Promise<Problem[]> {
  const failures: Problem[] = []
  const attachments = new Set<string>()
  const visitCopy = (page: Page): void => {
    if (formatOf(page)) links.visit(page, parts.sources.bytes(page.source as string), [])
  }
  for (const page of parts.table.pages) {
    try {
      if (page.maker.kind === 'copy') visitCopy(page)
      else {
        const { bytes, rendering } = await parts.renderer.render(page)
        const { recording } = rendering
        for (const source of recording.attachments) attachments.add(source)
        links.visit(page, bytes, recording.reads)
        names.visit(page, recording.reads)
      }
    } catch (error) {
      if (!(error instanceof SiteError)) throw error
      names.skip()
      failures.push(...error.problems)
    }
  }
  for (const source of new Set([...attachments, ...parts.tracker.attachments])) {
    const page = attachmentPage(parts.table, source)
    addresses.attachments.add(page)
    visitCopy(page)
  }
  return groupProblems(failures)
}

function inOrder(problems: CheckProblem[], root: string): CheckProblem[] {
  const shown = (presentable(new SiteError(problems), root) as SiteError).problems as CheckProblem[]
  return shown.sort((a, b) => compareText(a.file ?? '', b.file ?? '') || (a.line ?? 0) - (b.line ?? 0))
}
