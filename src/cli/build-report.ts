import { relative } from 'node:path'
import { listSome } from '../base/errors.ts'
import { remember } from '../base/lazy.ts'
import { plural } from '../base/names.ts'
import type { BuildResult } from '../builder/options.ts'
import type { VerifyResult } from '../builder/verify.ts'
import { print, reportWarnings, say } from './report.ts'

/** Pages that share a reason are listed one by one up to this many. */
const MOST_UNGROUPED = 5

export function reportBuild(
  result: BuildResult,
  { json, dryRun }: { json?: boolean; dryRun?: boolean },
  milliseconds: number,
): void {
  const { rendered, written, removed, outputs, heldBack, stamped } = result
  reportWarnings(result.warnings)
  for (const file of stamped) say(`Wrote the time into ${file}.`)
  if (json) print(JSON.stringify(result))
  if (result.reasons) explain(result.reasons, removed)
  else if (dryRun && !json) {
    for (const path of written) say(`write  ${path}`)
    for (const path of removed) say(`remove ${path}`)
  }

  const held = [
    heldBack.draft && plural(heldBack.draft, 'draft'),
    heldBack.future && plural(heldBack.future, 'future post'),
    heldBack.hidden && plural(heldBack.hidden, 'hidden post'),
  ].filter(Boolean)
  const counts = dryRun
    ? `Would render ${plural(rendered.length, 'page')}, write ${plural(written.length, 'file')} and remove ${removed.length}`
    : `Rendered ${plural(rendered.length, 'page')}, wrote ${plural(written.length, 'file')} and removed ${removed.length}`
  const where = `${relative('.', result.dest) || '.'} has ${plural(outputs, 'file')}`
  say(
    `${counts} in ${(milliseconds / 1000).toFixed(2)} s${dryRun ? '' : `; ${where}`}.${held.length ? ` Held back: ${held.join(', ')}.` : ''}`,
  )
}

function explain(reasons: Record<string, string>, removed: string[]): void {
  const pagesByReason = new Map<string, string[]>()
  for (const [path, reason] of Object.entries(reasons)) remember(pagesByReason, reason, () => []).push(path)
  if (removed.length) pagesByReason.set('removed, as no route names it any more', removed)
  for (const [reason, pages] of pagesByReason) {
    if (pages.length > MOST_UNGROUPED) say(`${pages.length} pages (${listSome(pages)}): ${reason}`)
    else for (const path of pages) say(`${path}: ${reason}`)
  }
}

/** Says how the output differs from a clean build, and whether it does. */
export function reportVerification(result: VerifyResult, json?: boolean): boolean {
  if (json) print(JSON.stringify(result))
  const lines = [
    ...result.missing.map((path) => `${path}: missing`),
    ...result.different.map((path) => `${path}: differs`),
    ...result.extra.map((path) => `${path}: not made by this site`),
  ]
  for (const line of lines) say(line)
  say(
    lines.length
      ? `The output differs from a build from nothing in ${plural(lines.length, 'file')}. "plainsite build" and "plainsite clean" mend that.`
      : 'The output is the same as a build from nothing.',
  )
  return lines.length > 0
}
