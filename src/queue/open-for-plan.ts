import { hostname } from 'node:os'
import { fault, problemsOf, SiteError } from '../base/errors.ts'
import { edition } from '../base/package.ts'
import { isUnder, SOURCE_FOLDER } from '../base/paths.ts'
import { whyAllStale } from '../builder/last-build.ts'
import { type OpenSite, openSite } from '../site/open.ts'
import type { SourceCache } from '../site/source-cache.ts'
import { readSettings } from '../sources/config.ts'
import { Sources } from '../sources/sources.ts'
import { describeReason } from '../tracking/reasons.ts'
import type { Connection } from './connection.ts'
import type { Plan } from './messages.ts'
import { parseAs, tableOf, text } from './shapes.ts'
import { describeDifferences, digestOfIds, type SourceIds, sourceIdsOf } from './source-ids.ts'

export const refusal = (root: string, cause: string, remedy: string): SiteError =>
  fault(`The worker in ${root} on ${hostname()} refused the job: ${cause}`, remedy)

/** Opens a worker's checkout as a build opened its own. Refuses, and says how, if the two differ. */
export async function openForPlan(
  root: string,
  cache: SourceCache,
  plan: Plan,
  connection: Connection,
): Promise<OpenSite> {
  if (plan.edition !== edition()) {
    const cause = `it runs plainsite ${edition()}, and the build runs ${plan.edition}.`
    throw refusal(root, cause, 'Install the same one everywhere, and restart the workers.')
  }
  const buildIds = async (): Promise<SourceIds> =>
    parseAs(tableOf(text), await connection.ask(connection.client.get(connection.key('sources', plan.id)))) ?? {}
  const sourcesDiffer = (how: string): SiteError =>
    refusal(root, `its sources differ from the build's. ${how}`, 'Bring every checkout to the same state.')

  const { local, drafts, future } = plan.mode
  const site = await openSite({ root, cache, local, drafts, future, now: plan.now }).catch(async (error) => {
    // The build could open the site, so the likely cause is a file that differs.
    const ids = await scanIds(root, cache)
    const theirs = Object.entries(await buildIds()).filter(([path]) => isUnder(path, SOURCE_FOLDER))
    const how = ids && describeDifferences(ids, Object.fromEntries(theirs))
    const heading = how ? sourcesDiffer(how) : refusal(root, 'it cannot open the site.', 'Its fault follows.')
    throw new SiteError([...heading.problems, ...problemsOf(error)])
  })
  try {
    const ids = sourceIdsOf(site.sources, site.code)
    if (digestOfIds(ids) !== plan.sourcesDigest) throw sourcesDiffer(describeDifferences(ids, await buildIds()))
    const change = whyAllStale(plan.circumstances, site.circumstances())
    if (change)
      throw refusal(root, `between the build and it, ${describeReason(change)}.`, 'Give both the same environment.')
    return site
  } catch (error) {
    site.close()
    throw error
  }
}

async function scanIds(root: string, cache: SourceCache): Promise<SourceIds | undefined> {
  try {
    return sourceIdsOf(await Sources.scan(root, readSettings(root), cache.fingerprints, () => {}))
  } catch {
    return undefined
  }
}
