import { constants, copyFileSync, existsSync, mkdirSync, readlinkSync, rmSync, symlinkSync } from 'node:fs'
import { dirname, isAbsolute, join, resolve } from 'node:path'
import { fault, type Problem } from '../base/errors.ts'
import { realPath } from '../base/files.ts'
import { isInside, relativePath } from '../base/paths.ts'
import { Repository } from './repository.ts'

const MODES = { link: '120000', submodule: '160000' }

/** The files of one commit, with its submodules, written below a temporary folder at the paths that they have on disk. */
export class Checkout {
  /** The work tree that it stands for. */
  readonly top: string
  /** The folders that hold its files, by their real paths. */
  readonly folders = new Set<string>()
  /** The real paths of the files and folders that git ignores. */
  readonly ignored = new Set<string>()
  readonly warnings: Problem[] = []
  readonly #scratch: string

  private constructor(top: string, scratch: string) {
    this.top = top
    this.#scratch = scratch
  }

  static async of(repository: Repository, commit: string, scratch: string): Promise<Checkout> {
    const checkout = new Checkout(repository.top, scratch)
    await checkout.#write(repository, commit, repository.top)
    return checkout
  }

  /** Where a real path is in the checkout. The folders above the repository are there too, so `..` works. */
  placeOf(real: string): string {
    return join(this.#scratch, 'tree', relativePath(this.#drive, real))
  }

  /** The real path that a place in the checkout stands for. Any other path is itself. */
  realOf(place: string): string {
    const tree = this.placeOf(this.#drive)
    return isInside(place, tree) ? join(this.#drive, relativePath(tree, place)) : place
  }

  /** False if the file is not on disk. */
  copy(real: string): boolean {
    const place = this.placeOf(real)
    try {
      mkdirSync(dirname(place), { recursive: true })
      copyFileSync(real, place, constants.COPYFILE_FICLONE)
      return true
    } catch {
      return false
    }
  }

  get #drive(): string {
    return resolve(this.top, '/')
  }

  async #write(repository: Repository, commit: string, home: string): Promise<void> {
    const [entries, differing, ignored] = await Promise.all([
      repository.list('ls-tree', '-r', '--full-tree', commit),
      repository.list('diff-index', '--name-only', '--ignore-submodules', commit, '--').then((it) => new Set(it)),
      repository.list('ls-files', '--others', '--ignored', '--exclude-standard', '--directory'),
    ])
    for (const path of ignored) this.ignored.add(resolve(home, path))
    mkdirSync(this.placeOf(home), { recursive: true })

    const fromGit: string[] = []
    const links: string[] = []
    for (const entry of entries) {
      const [, mode, id = '', path = ''] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(entry) ?? []
      const real = join(home, path)
      if (!isInside(real, home)) throw fault(`The commit has a file "${path}", which is outside the repository.`)
      this.folders.add(dirname(real))
      if (mode === MODES.submodule) await this.#writeSubmodule(repository, commit, { path, id, home: real })
      // A file that is as it was is taken from disk, with the line ends that it has there, and with no download for LFS.
      else if (mode === MODES.link || differing.has(path) || !this.copy(real)) fromGit.push(path)
      if (mode === MODES.link) links.push(this.placeOf(real))
    }

    const env = { GIT_INDEX_FILE: join(this.#scratch, 'index') }
    await repository.run(['read-tree', commit], { env })
    const prefix = `--prefix=${this.placeOf(home).replaceAll('\\', '/')}/`
    await repository.run(['checkout-index', '--force', '-z', '--stdin', prefix], { env, input: fromGit.join('\0') })
    rmSync(env.GIT_INDEX_FILE)
    for (const link of links) this.#keepInside(link)
  }

  async #writeSubmodule(parent: Repository, commit: string, module: Record<'path' | 'id' | 'home', string>) {
    const { path, id, home } = module
    const isThere = existsSync(join(home, '.git'))
    // One that was never fetched is empty on both sides.
    if (
      !isThere &&
      (await parent.list('ls-files', '--stage', '--', `:(literal)${path}`))[0]?.startsWith(MODES.submodule)
    )
      return
    mkdirSync(this.placeOf(home), { recursive: true })
    const stored = isThere ? undefined : await storedSubmodule(parent, commit, path)
    const repository = isThere ? new Repository(home) : stored && new Repository(this.placeOf(home), stored)
    const name = relativePath(this.top, home)
    if (!repository) {
      const message = `The submodule ${name} is no longer in this clone, so what it held is left out of the comparison.`
      this.warnings.push({ message })
    } else if (await repository.find(id)) await this.#write(repository, id, home)
    else {
      const remedy = `Fetch it: git -C ${name} fetch origin ${id}`
      throw fault(`The submodule ${name} was at the commit ${id.slice(0, 12)}, which is not in this clone.`, remedy)
    }
  }

  /** An absolute link into the work tree would show today's files. */
  #keepInside(link: string): void {
    let target: string
    try {
      target = readlinkSync(link)
    } catch {
      // Where git may not make links, it writes a file.
      return
    }
    const real = isAbsolute(target) && realPath(target)
    if (!real || !isInside(real, this.top)) return
    rmSync(link)
    symlinkSync(this.placeOf(real), link)
  }
}

/** Git keeps the history of a submodule that was removed or moved, under the name that it had in `.gitmodules`. */
async function storedSubmodule(parent: Repository, commit: string, path: string): Promise<string | undefined> {
  const settings = await parent.list('config', '--list', '--blob', `${commit}:.gitmodules`).catch(() => [])
  const name = settings
    .find((it) => it.endsWith(`.path\n${path}`))
    ?.slice('submodule.'.length, -`.path\n${path}`.length)
  const folder = name && resolve(parent.top, (await parent.run(['rev-parse', '--git-path', `modules/${name}`])).trim())
  return folder && existsSync(folder) ? folder : undefined
}
