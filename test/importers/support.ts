import { join } from 'node:path'
import { expect } from 'vitest'
import { check, importSite } from '../../src/index.ts'
import { siteAt, snapshot, tempFolder, writeFiles } from '../support/site.ts'

export function oldSite(files) {
  const folder = tempFolder()
  const source = join(folder, 'old')
  writeFiles(source, files)
  return { source, root: join(folder, 'new') }
}

/** Imports and builds a site. The old one must be unchanged, and each of its files accounted for. */
export async function importAndBuild({ source, root }, from) {
  const before = snapshot(source)
  const result = await importSite({ source, root, from })
  expect(snapshot(source)).toEqual(before)
  expect(result.files.map((file) => file.path).sort()).toEqual(Object.keys(before).sort())

  const written = snapshot(root)
  for (const { path, outcome, to, reason } of result.files) {
    if (outcome !== 'left') expect(written, path).toHaveProperty([to])
    if (outcome !== 'carried') expect(reason, path).toBeTruthy()
    if (outcome === 'kept') expect(written[to], path).toBe(before[path])
  }
  const site = siteAt(root)
  await site.build()
  return {
    ...site,
    result,
    kept: result.files.filter((file) => file.outcome === 'kept').map((file) => file.path),
    notes: result.notes.map((note) => `${note.file ?? ''} ${note.message}`).join('\n'),
    pages: () => site.outputs().filter((path) => !/\.css$|^stand-in\/|^\.plainsite/.test(path)),
  }
}

/** The same for a sample, which must also pass `check`. */
export async function imported(files, from) {
  const site = await importAndBuild(oldSite(files), from)
  expect((await check({ root: site.root })).problems).toEqual([])
  return site
}
