import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Problem } from '../base/errors.ts'
import { normalName } from '../base/names.ts'
import { packageRoot } from '../base/package.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'
import type { Importer } from './importer.ts'
import type { OldSite } from './old-site.ts'
import type { ImportedFile } from './report.ts'

export const UNPORTED = '_unported'

/** What a new file holds, or the old file that it is a copy of. */
export type Content = string | Buffer | { copyOf: string }

/** The new site before any of it is written, and what became of each old file. New paths are from `_src`. */
export class Plan {
  readonly old: OldSite
  readonly importer: Importer
  readonly files = new Map<string, Content>()
  readonly account = new Map<string, ImportedFile>()
  readonly notes: Problem[] = []
  /** The optional packages that the site needs, beyond those that its files' extensions show. */
  readonly packages = new Set<string>()
  /** The import lines of routes.ts, and the paragraphs of its function. */
  readonly routes = { imports: [] as string[], paragraphs: [] as string[] }
  /** Paths as a disk that ignores case sees them. */
  readonly #taken = new Set<string>()

  constructor(old: OldSite, importer: Importer) {
    this.old = old
    this.importer = importer
    for (const [path, reason] of old.skipped) this.leave([path], reason)
  }

  /** The old files in a folder, or that match, whose fate is still open. */
  remaining(where: string | RegExp = ''): string[] {
    return this.old.list(where).filter((path) => !this.account.has(path))
  }

  /** Adds a file, unless there is one at that path. */
  add(to: string, content: Content): boolean {
    const key = normalName(to).toLowerCase()
    if (this.#taken.has(key)) return false
    this.#taken.add(key)
    this.files.set(to, content)
    return true
  }

  /** Adds files from `import-kits`, which is laid out as `_src` is. */
  addKit(...paths: string[]): void {
    for (const path of paths) this.add(path, readFileSync(join(packageRoot, 'import-kits', path)))
  }

  carry(path: string, to: string, content: Content = { copyOf: path }): void {
    if (this.add(to, content)) this.becomes(path, to)
    else this.keep(path, `Another file became ${SOURCE_FOLDER}/${to}. Give this one another name, and move it there.`)
  }

  /** Records that all that an old file said is in a new one. */
  becomes(path: string, to: string): void {
    if (!this.account.has(path)) this.account.set(path, { path, outcome: 'carried', to: `${SOURCE_FOLDER}/${to}` })
  }

  /** Keeps an old file, byte for byte, where no build looks. */
  keep(path: string, advice: string): void {
    const known = this.account.get(path)
    if (known?.outcome === 'kept') {
      if (!known.reason?.includes(advice)) known.reason += ` ${advice}`
      return
    }
    let to = `${UNPORTED}/${path.replace(/^_src\//, '')}`
    while (!this.add(to, { copyOf: path })) to += '.old'
    this.account.set(path, { path, outcome: 'kept', to: `${SOURCE_FOLDER}/${to}`, reason: advice })
  }

  leave(paths: string[], reason: string): void {
    for (const path of paths) this.account.set(path, { path, outcome: 'left', reason })
  }

  note(message: string, remedy?: string, file?: string): void {
    this.notes.push({ file, message, remedy })
  }

  /** Adds a paragraph to routes.ts. */
  route(...lines: string[]): void {
    this.routes.paragraphs.push(lines.join('\n'))
  }
}
