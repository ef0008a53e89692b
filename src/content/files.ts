import { posix } from 'node:path'
import type { SiteFile } from '../api/index.ts'
import { lazyPackage, once, remember } from '../base/lazy.ts'
import { normalName } from '../base/names.ts'
import { folderOf, nameOf, SOURCE_FOLDER } from '../base/paths.ts'
import type { Sources } from '../sources/sources.ts'
import { Subject, splitMember } from '../tracking/subject.ts'
import type { Tracker } from '../tracking/tracker.ts'
import { Entity } from '../tracking/view.ts'

const picomatch = lazyPackage<typeof import('picomatch')>('picomatch')

export interface SiteFilesContext {
  tracker: Tracker
  sources: Sources
  /** Has a file published, and gives its URL. */
  publish(file: string): string
}

/** One file, as a site's code and templates hold it. */
export class FileEntity extends Entity<SiteFile> {
  /** Relative to the site's root. */
  readonly file: string
  readonly #context: SiteFilesContext

  constructor(context: SiteFilesContext, file: string) {
    super(context.tracker, `file ${file}`)
    this.#context = context
    this.file = file
  }

  override member(key: string): unknown {
    const { sources, publish } = this.#context
    // The sources may hold on to the bytes, so each reader gets a copy.
    if (key === 'bytes') return () => this.read('digest') && Buffer.from(sources.bytes(this.file))
    if (key === 'text') return () => this.read('digest') && sources.text(this.file)
    return key === 'url' ? publish(this.file) : this.read(key)
  }

  value(member: string): unknown {
    const { sources } = this.#context
    if (member === 'path') return this.text()
    if (member === 'name') return nameOf(this.file)
    if (member === 'size') return sources.sizeOf(this.file)
    return member === 'digest' ? sources.idOf(this.file) : undefined
  }

  describe(): string {
    return this.text()
  }

  override sourceOf(): string {
    return this.file
  }

  keys(): string[] {
    return ['path', 'name', 'size', 'digest']
  }

  text(): string {
    return posix.relative(`/${SOURCE_FOLDER}`, `/${this.file}`)
  }
}

/** Finds files by path and by glob. A page depends on which it found, and on their bytes only if it reads those. */
export class SiteFiles extends Subject {
  readonly #context: SiteFilesContext
  readonly #entities = new Map<string, FileEntity>()
  readonly #matchers = new Map<string, (path: string) => boolean>()
  /** Each post may ask for its own folder, so the sources are gone through once for all. */
  readonly #below = once(() => {
    const below = new Map<string, string[]>()
    for (const file of this.#context.sources.list(SOURCE_FOLDER))
      for (let folder = folderOf(file); folder; folder = folderOf(folder)) remember(below, folder, () => []).push(file)
    return below
  })

  constructor(context: SiteFilesContext) {
    super(context.tracker, 'site files')
    this.#context = context
  }

  at(folder: string, path: unknown): SiteFile | undefined {
    if (path === undefined || path === null) return undefined
    const file = posix.join(folder, normalName(String(path)))
    this.#context.sources.confine(file)
    return this.read(`at ${file}`) as SiteFile | undefined
  }

  matching(folder: string, glob: unknown): SiteFile[] {
    // A folder's own name may hold brackets, so it is kept apart from the glob.
    const [, up = '', rest] = /^((?:\.\.?\/)*)\/?(.*)$/s.exec(normalName(String(glob))) ?? []
    return this.read(`matching ${posix.join(folder, up, '.')}\0${rest}`) as SiteFile[]
  }

  entityAt(file: string): FileEntity | undefined {
    if (this.#context.sources.idOf(file) === undefined) return undefined
    return remember(this.#entities, file, () => new FileEntity(this.#context, file))
  }

  value(member: string): unknown {
    const [kind, argument] = splitMember(member)
    if (kind === 'at') return this.entityAt(argument)?.view
    const [folder = '', glob = ''] = argument.split('\0')
    // Cameras write .JPG.
    const matches = remember(this.#matchers, glob, () => picomatch()(glob || '*', { nocase: true }))
    const files = this.#below().get(folder) ?? []
    return files.filter((file) => matches(file.slice(folder.length + 1))).map((file) => this.entityAt(file)?.view)
  }

  describe(member: string): string {
    const [kind, argument] = splitMember(member)
    const name = argument.replace('\0', '/').replace(`${SOURCE_FOLDER}/`, '')
    return kind === 'at' ? name : `the list of files ${name}`
  }

  override sourceOf(member: string): string {
    return splitMember(member)[1].replace(/\0.*/s, '')
  }
}
