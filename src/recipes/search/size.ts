import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import type { Site } from '../../public/index.ts'

const LIMIT = 1_000_000
/** Parts are alike enough for this much of an index to show that it is far from the limit. */
const SAMPLE = 200_000

/** The size of some files when gzipped. It is exact where that decides, and an estimate far from the limit. */
function gzippedSize(files: string[]): number {
  const sizes = files.map((file) => statSync(file, { throwIfNoEntry: false })?.size ?? 0)
  const whole = sizes.reduce((sum, size) => sum + size, 0)
  if (whole <= LIMIT) return 0
  let [read, packed] = [0, 0]
  for (const file of files.filter((_, at) => sizes[at])) {
    const bytes = readFileSync(file)
    read += bytes.length
    packed += gzipSync(bytes).length
    if (packed > LIMIT || (read > SAMPLE && (packed / read) * whole > 2 * LIMIT)) break
  }
  return (packed / read) * whole
}

/** `paths` are the index's parts, relative to `dest`. */
export function warnIfLarge(site: Site, dest: string, paths: string[], hasText: boolean): void {
  const size = gzippedSize(paths.map((path) => join(dest, path)))
  if (size <= LIMIT) return
  const folder = paths[0]?.replace(/[^/]*$/, '')
  site.warn({
    message: `The search index in ${folder} is about ${(size / 1e6).toFixed(1)} MB gzipped, and a reader who searches downloads all of it.`,
    remedy: hasText
      ? "Make it smaller with site.search({ text: 'headings' }), or use Pagefind, as docs/search.md shows."
      : "With text: 'headings' already, give it fewer posts, or use Pagefind, as docs/search.md shows.",
  })
}
