import { groupProblems, isOfComponent, SiteError } from '../base/errors.ts'
import { compareText } from '../base/names.ts'
import { findDestination } from '../builder/destination.ts'
import { Pass, type Sink } from '../builder/pass.ts'
import { formatOf } from '../routing/linked-files.ts'
import { withSite } from '../site/open.ts'
import { presentable } from '../site/presentable.ts'
import { Addresses } from './addresses.ts'
import { LanguageCheck } from './languages.ts'
import { LinkCheck } from './links.ts'
import { checkLocation } from './locations.ts'
import { NameCheck } from './names.ts'
import { checkRedirects } from './redirects.ts'
import type { CheckOptions, CheckProblem, CheckResult } from './result.ts'

/**
 * Renders the site in memory and finds what is broken in it. Nothing is written, and no other host is asked. Like
 * `build`, it throws if the sources cannot be read or routed.
 */
export function check({ root: folder, drafts, future }: CheckOptions = {}): Promise<CheckResult> {
  const names = new NameCheck()
  return withSite({ root: folder, drafts, future, onLookup: names.noteLookup }, async (site) => {
    const { root } = site.options
    const languages = new LanguageCheck(site)
    const sink: Sink = {
      takePage(bytes, { page, recording }) {
        links.visit(page, bytes, recording.reads)
        names.visit(page, recording.reads)
        languages.visit(page, recording.reads)
        checkLocation(site, page, () => bytes)
      },
      takeFile(page, file) {
        if (formatOf(page)) links.visit(page, file.bytes(), [])
        checkLocation(site, page, file.bytes)
      },
      failed: () => names.skip(),
    }
    const pass = new Pass(site, sink, { dest: findDestination(root, site.settings) })
    const addresses = new Addresses(site, pass.requested)
    const links = new LinkCheck(site, addresses)
    await pass.run()
    const problems: CheckProblem[] = [
      ...groupProblems(pass.problems).map((problem) => ({ ...problem, kind: 'build' as const })),
      ...links.problems(),
      ...checkRedirects(site, addresses),
      ...names.problems(site),
      ...languages.problems(),
      ...site.warnings().flatMap((it) => (isOfComponent(it) ? { ...it, kind: 'component' as const } : [])),
    ]
    const warnings = [...site.warnings().filter((it) => !isOfComponent(it)), ...languages.warnings()]
    return { problems: inOrder(problems, root), warnings, ...links.counts }
  })
}

function inOrder(problems: CheckProblem[], root: string): CheckProblem[] {
  const shown = (presentable(new SiteError(problems), root) as SiteError).problems as CheckProblem[]
  return shown.sort((a, b) => compareText(a.file ?? '', b.file ?? '') || (a.line ?? 0) - (b.line ?? 0))
}
