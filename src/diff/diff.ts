import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { type Problem, SiteError, UsageError } from '../base/errors.ts'
import { compareText } from '../base/names.ts'
import { isInside, SOURCE_FOLDER } from '../base/paths.ts'
import { readLastBuild } from '../builder/last-build.ts'
import type { Page } from '../routing/page.ts'
import { type OpenSite, withSite } from '../site/open.ts'
import { inSite } from '../site/presentable.ts'
import { readSettings } from '../sources/config.ts'
import { LOCK_FILES } from '../sources/packages.ts'
import { causesBetween, ownSources } from './causes.ts'
import { Checkout } from './checkout.ts'
import { lossesIn, suggestAliases } from './lost.ts'
import { Repository } from './repository.ts'
import type { DiffOptions, DiffResult, UrlChange } from './result.ts'
import { inScratchFolder } from './scratch.ts'
import { isHtml, type Snapshot, takeSnapshot } from './snapshot.ts'
import { link, surround } from './surroundings.ts'
import { textChanges } from './text.ts'

type Changes = Omit<DiffResult, 'commit'>

/** What the changes since a revision do to the published site. Nothing in the site or its repository is written. */
export function diff({ root: folder, revision = 'HEAD', text, drafts, future }: DiffOptions = {}): Promise<DiffResult> {
  return inSite(folder, async (root) => {
    if (typeof revision !== 'string') throw new UsageError('"revision" should name a commit, such as "HEAD~1".')
    const repository = await Repository.holding(root)
    const commit = await repository.commitOf(revision)
    // At one moment, so that the passing of time is no change.
    const mode = { drafts, future, now: Date.now() }

    const compareWithCommit = async (site: OpenSite, after: Snapshot, scratch: string): Promise<DiffResult> => {
      const checkout = await Checkout.of(repository, commit, scratch)
      const oldRoot = checkout.placeOf(root)
      const changes = await blaming(revision, async () => {
        const existed = existsSync(join(oldRoot, SOURCE_FOLDER))
        for (const place of existed ? readSettings(oldRoot).externalFolders : [])
          if (!isInside(checkout.realOf(place), checkout.top)) link(checkout, checkout.realOf(place))
        surround(checkout, root, [...site.sources.fingerprints.keys()])
        if (!existed) return compare(scratch, { ...after, outputs: new Map() }, after, false)
        return withSite({ ...mode, root: oldRoot, cache: site.sourceCache() }, async (oldSite) => {
          // Against the records just made, only the pages that the change reaches are rendered.
          const before = await takeSnapshot(oldSite, { last: after.build, html: text ? 'made' : undefined })
          return compare(scratch, before, after, text)
        })
      })
      return { commit, ...changes, warnings: [...checkout.warnings, ...changes.warnings] }
    }
    return withSite({ ...mode, root }, async (site) => {
      // Most of the rendering is done before there is a folder to remove, while Ctrl-C still acts at once.
      const after = await takeSnapshot(site, { last: readLastBuild(root), html: text ? 'all' : undefined })
      return inScratchFolder((scratch) => compareWithCommit(site, after, scratch))
    })
  })
}

/** A fault at the revision would otherwise be looked for in today's files. */
async function blaming(revision: string, work: () => Promise<Changes>): Promise<Changes> {
  try {
    return await work()
  } catch (error) {
    if (!(error instanceof SiteError) || !error.problems.some(({ file }) => file)) throw error
    const heading = {
      message: `The site as it was at ${revision} cannot be built, so there is nothing to compare with.`,
      remedy: 'Name another revision. The faults that follow are in the files as they were then.',
    }
    // With no line, today's text is not shown under it.
    const then = error.problems.map(({ line, ...problem }) => ({
      ...problem,
      file: problem.file && [`${revision}:${problem.file}`, line].filter(Boolean).join(':'),
      excerpt: undefined,
    }))
    throw new SiteError([heading, ...then])
  }
}

async function compare(scratch: string, before: Snapshot, after: Snapshot, text = false): Promise<Changes> {
  const pagesOf = ({ outputs }: Snapshot): Page[] =>
    Array.from(outputs.values(), ({ page }) => page).sort((a, b) => compareText(a.url, b.url))
  const entry = ({ url, path, redirectTo }: Page, sources: string[]): UrlChange => ({
    ...{ url, path, sources },
    ...(redirectTo && { redirectTo }),
  })
  const causesOf = causesBetween(before, after)
  const added: UrlChange[] = []
  const changed: UrlChange[] = []
  const edited = new Map<UrlChange, [Buffer, Buffer]>()
  for (const page of pagesOf(after)) {
    const was = before.outputs.get(page.url)
    if (!was) added.push(entry(page, ownSources(after, page)))
    if (!was || was.id === after.outputs.get(page.url)?.id) continue
    const change = entry(page, causesOf(was.page, page))
    changed.push(change)
    const [then, now] = [before.contents.get(was.page.path), after.contents.get(page.path)]
    if (text && isHtml(page) && then && now) edited.set(change, [then, now])
  }
  const texts = edited.size ? await textChanges(scratch, [...edited.values()]) : []
  for (const change of edited.keys()) change.text = texts.shift()

  const gone = pagesOf(before).filter(({ url }) => !after.outputs.has(url))
  const lost = new Set(gone.filter(lossesIn(after)))
  const suggestions = await suggestAliases(scratch, [...lost], before, after)
  const removed = gone.map((page) => ({
    ...entry({ ...page, redirectTo: undefined }, ownSources(before, page)),
    lost: lost.has(page),
    ...(suggestions.has(page) && { suggestion: suggestions.get(page) }),
  }))

  const absolute = ({ site }: Snapshot, list: UrlChange[]): string[] =>
    list.map(({ url }) => site.settings.origin + url)
  const purge = [...absolute(after, [...added, ...changed]), ...absolute(before, removed)].sort()
  return { added, changed, removed, lost: Array.from(lost, ({ url }) => url), purge, warnings: doubts(before, after) }
}

function doubts(before: Snapshot, after: Snapshot): Problem[] {
  return LOCK_FILES.flatMap((name) => [name, `${SOURCE_FOLDER}/${name}`])
    .filter((file) => before.site.sources.idOf(file) !== after.site.sources.idOf(file))
    .map((file) => ({
      file,
      message: 'This has changed, and both sides were made with the packages that are installed now.',
      remedy: 'What new versions do to the site is not shown. To see that, run "plainsite build --dry-run".',
    }))
}
