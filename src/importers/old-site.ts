import { closeSync, openSync, readdirSync, readFileSync, readSync, realpathSync } from 'node:fs'
import { join } from 'node:path'
import { SiteError } from '../base/errors.ts'
import { statIfPresent } from '../base/files.ts'
import { compareText, isLitter } from '../base/names.ts'
import { isInside, isUnder } from '../base/paths.ts'
import { decodeText } from '../sources/decode.ts'

const TOOL_FOLDERS = /(^|\/)(\.git|\.hg|\.svn|\.bundle|\.sass-cache|\.jekyll-cache|node_modules|^vendor\/bundle)$/

/** The site that is being imported. It is only ever read. Paths are from its root, with `/`. */
export class OldSite {
  readonly root: string
  readonly files: string[] = []
  /** What was not looked into, and why. */
  readonly skipped = new Map<string, string>()
  /** The encoding that the site's config declares, for files that are not in UTF-8. */
  encoding: string | undefined
  readonly #known: Set<string>

  constructor(root: string) {
    this.root = root
    this.#visit('', [root])
    this.files.sort(compareText)
    this.#known = new Set(this.files)
  }

  has(path: string): boolean {
    return this.#known.has(path)
  }

  /** The files in a folder, or those that match. */
  list(where: string | RegExp): string[] {
    return this.files.filter((path) => (typeof where === 'string' ? isUnder(path, where) : where.test(path)))
  }

  bytes(path: string): Buffer {
    return readFileSync(join(this.root, path))
  }

  /** Throws for a file in an encoding that cannot be told. */
  text(path: string): string {
    const bytes = this.bytes(path)
    return decodeText(this.#fromDeclaredEncoding(bytes) ?? bytes, path)
  }

  /** For looking at a file's ASCII, whatever the rest is in. Empty if there is no such file. */
  skim(path: string): string {
    try {
      return this.has(path) ? this.text(path) : ''
    } catch (error) {
      if (!(error instanceof SiteError)) throw error
      return this.bytes(path).toString('latin1').replaceAll('\r\n', '\n')
    }
  }

  /** Whether a file opens with `---`. Only its start is read, since it may be a video. */
  opensWithFence(path: string): boolean {
    const start = Buffer.alloc(64)
    const descriptor = openSync(join(this.root, path), 'r')
    try {
      readSync(descriptor, start)
    } finally {
      closeSync(descriptor)
    }
    return /^(ï»¿|ÿþ|þÿ)?---[ \t]*[\r\n]/.test(start.toString('latin1').replaceAll('\0', ''))
  }

  #fromDeclaredEncoding(bytes: Buffer): Buffer | undefined {
    try {
      if (!this.encoding || /^(efbbbf|fffe|feff)/.test(bytes.toString('hex', 0, 3))) return undefined
      const decoder = new TextDecoder(this.encoding, { fatal: true })
      return Buffer.from(decoder.decode(bytes, { stream: true }) + decoder.decode())
    } catch {
      return undefined
    }
  }

  #visit(folder: string, ancestors: string[]): void {
    for (const entry of readdirSync(join(this.root, folder), { withFileTypes: true })) {
      const path = folder ? `${folder}/${entry.name}` : entry.name
      const target = entry.isSymbolicLink()
        ? resolveLink(join(this.root, path))
        : join(ancestors.at(-1) ?? '', entry.name)
      const reason = this.#whySkipped(path, entry.name, target, ancestors)
      const kind = reason || !target ? undefined : statIfPresent(target)
      if (kind?.isDirectory()) this.#visit(path, [...ancestors, target as string])
      else if (kind?.isFile()) this.files.push(path)
      else this.skipped.set(path, reason ?? 'not an ordinary file, or its name is not UTF-8')
    }
  }

  #whySkipped(path: string, name: string, target: string | undefined, ancestors: string[]): string | undefined {
    if (TOOL_FOLDERS.test(path)) return 'version control, packages or a cache'
    if (isLitter(name)) return 'left by an editor or a file manager'
    if (!target) return 'a link that leads nowhere'
    if (!isInside(target, this.root)) return 'a link out of the old site, which is not followed'
    return ancestors.includes(target) ? 'a link to a folder that holds it' : undefined
  }
}

function resolveLink(path: string): string | undefined {
  try {
    return realpathSync.native(path)
  } catch {
    return undefined
  }
}
