import { remember } from '../base/lazy.ts'
import type { Page } from '../routing/page.ts'
import { mapRuns } from '../tracking/runs.ts'
import { isSameSignature } from '../tracking/signature.ts'
import type { Snapshot } from './snapshot.ts'

/** What one page read: the signature of each value, and the file that it came from. */
type Reads = Map<string, Value>
type Value = { signature: string; file: string | undefined }

/** The post or asset that an output is made from, else the file of the site's code that routes it. */
export function ownSources({ site }: Snapshot, { source, origin }: Page): string[] {
  const file = source ?? site.code.placeOf(origin)?.file
  return file ? [file] : []
}

/** Makes a function that names the changed files behind a changed output: those of which it read something else. */
export function causesBetween(before: Snapshot, after: Snapshot): (was: Page, is: Page) => string[] {
  const hasChanged = (file: string): boolean => before.site.sources.idOf(file) !== after.site.sources.idOf(file)
  const changedCode = [before, after].flatMap(({ site }) => site.code.compiled.inputs).filter(hasChanged)
  // A page such as the sitemap reads the list of routes, which has no file of its own.
  const cameOrWent = [...onlyIn(before, after), ...onlyIn(after, before)]
  const [readsBefore, readsAfter] = [readsIn(before), readsIn(after)]

  return (was, is) => {
    const [then, now] = [readsBefore(was), readsAfter(is)]
    const read = [...differing(then, now), ...differing(now, then)]
    const copied = is.maker.kind === 'copy' ? [was.source, is.source] : []
    const candidates = [[...read, ...copied], changedCode, [after.site.settings.file], [is.source], cameOrWent]
    const changed = candidates.map((files) => files.filter((it): it is string => !!it && hasChanged(it)))
    return [...new Set(changed.find((files) => files.length) ?? ownSources(after, is))].sort()
  }
}

function onlyIn(side: Snapshot, other: Snapshot): (string | undefined)[] {
  return [...side.outputs].flatMap(([url, { page }]) => (other.outputs.has(url) ? [] : page.source))
}

function differing(reads: Reads, others: Reads): (string | undefined)[] {
  return Array.from(reads, ([key, { signature, file }]) => {
    const other = others.get(key)?.signature
    return other !== undefined && (other === signature || isSameSignature(other, signature)) ? undefined : file
  })
}

function readsIn({ site, build }: Snapshot): (page: Page) => Reads {
  const { records, reads, addresses, members, signatures } = build.records
  const byOutput = new Map(records)
  const known = new Map<number, [string, Value]>()
  const entryOf = (read: number) =>
    remember(known, read, (): [string, Value] => {
      const address = addresses[reads[read * 2] as number] as string
      const member = members[reads[read * 2 + 1] as number] as string
      return [
        `${address}\0${member}`,
        { signature: signatures[read] as string, file: site.find(address)?.sourceOf(member) },
      ]
    })
  return ({ path }) => new Map(mapRuns(byOutput.get(path)?.reads ?? [], entryOf))
}
