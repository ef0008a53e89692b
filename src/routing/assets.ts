import { closeSync, openSync, readSync } from 'node:fs'
import type { Problem } from '../base/errors.ts'
import { once, remember } from '../base/lazy.ts'
import { extensionOf, folderOf, isHtmlPath, isUnder, nameOf, SOURCE_FOLDER, withoutExtension } from '../base/paths.ts'
import { PostEntity } from '../content/post.ts'
import type { ContentTree } from '../content/tree.ts'
import { DATA_FOLDER } from '../content/tree.ts'
import type { Engines } from '../engines/registry.ts'
import type { Sources } from '../sources/sources.ts'
import { entityOf } from '../tracking/view.ts'
import { dependentStylesheets, isStylesheetSource } from './dependent-stylesheets.ts'
import type { Page } from './page.ts'
import { locate } from './pattern.ts'
import type { RouteTable } from './table.ts'

export const ASSETS_FOLDER = `${SOURCE_FOLDER}/assets`

/** An empty file of this name has its folder copied as it is. */
const MARKER = '.static'

export interface AssetContext {
  table: RouteTable
  engines: Engines
  sources: Sources
  /** Whether links from the site's root need another spelling: under a base path, or from disk. */
  respellsLinks: boolean
  warn(warning: Problem): void
}

/** Decides of each stylesheet, script or other file whether it is compiled, copied or only imported. */
export class Assets {
  readonly #context: AssetContext
  readonly #marked = new Map<string, boolean>()
  readonly #partials = once(() =>
    dependentStylesheets(this.#context.sources, (file) => !this.#isMarked(folderOf(file))),
  )

  constructor(context: AssetContext) {
    this.#context = context
  }

  /** The output for a file that is copied or compiled to a path. Nothing for a partial, which only others import. */
  page(source: string, path = source.slice(ASSETS_FOLDER.length + 1)): Page | undefined {
    const { table, respellsLinks } = this.#context
    const isMarked = this.#isMarked(folderOf(source))
    const output = isMarked ? undefined : this.#compiledName(source, path)
    if (nameOf(source) === MARKER || (output && this.#isLeftOut(source))) return undefined
    const hasLinks = respellsLinks && !isMarked && (extensionOf(path) === 'css' || isHtmlPath(path))
    return {
      path: output ?? path,
      url: table.urlOf(locate(output ?? path, false).link),
      maker: output || hasLinks ? { kind: 'asset', isCompiled: output !== undefined } : { kind: 'copy' },
      source,
    }
  }

  /** The file beside a source that has the name of its result, as `v.css` beside `v.scss`. It is published instead. */
  readyMade(source: string): string | undefined {
    const result = this.#compiledName(source, source)
    return result && this.#context.sources.idOf(result) ? result : undefined
  }

  #isLeftOut(source: string): boolean {
    if (nameOf(source).startsWith('_') || source.endsWith('.d.ts')) return true
    const ready = this.readyMade(source)
    if (!ready) return isStylesheetSource(source) && this.#partials().has(source)
    this.#context.warn({
      file: source,
      message: `This file is not compiled, since ${nameOf(ready)} is beside it.`,
      remedy: `Remove that one to have this compiled. To have the whole folder copied, put an empty ${MARKER} in it.`,
    })
    return true
  }

  #compiledName(source: string, path: string): string | undefined {
    const { engines, sources } = this.#context
    const engine = engines.get(extensionOf(path))
    if (engine?.kind !== 'asset' || (/\.m?ts$/i.test(path) && isNoScript(sources.pathOnDisk(source)))) return undefined
    const stem = withoutExtension(path)
    return extensionOf(stem) === engine.output ? stem : `${stem}.${engine.output}`
  }

  #isMarked(folder: string): boolean {
    if (!folder) return false
    const isMarked = () =>
      this.#context.sources.idOf(`${folder}/${MARKER}`) !== undefined || this.#isMarked(folderOf(folder))
    return remember(this.#marked, folder, isMarked)
  }
}

/** Video and Qt's translations are named `.ts` too. A video may be huge, so only its start is read. */
function isNoScript(onDisk: string): boolean {
  const start = Buffer.alloc(1024)
  const file = openSync(onDisk, 'r')
  try {
    const text = start.toString('latin1', 0, readSync(file, start))
    const isUtf16 = /^(\xff\xfe|\xfe\xff)/.test(text)
    return !isUtf16 && /^(\xef\xbb\xbf)?<\?xml|[^\t-\r -\xfe]/.test(text)
  } finally {
    closeSync(file)
  }
}

/**
 * A source that is published because a page asks for it. One beside a post keeps its path under `data/`, whatever the
 * post's URL is, so that posts can share it. Any other keeps its path under `_src`. A request for another place has that
 * path after the source and a NUL.
 */
export function attachmentPage(table: RouteTable, request: string): Page {
  const [source = '', place] = request.split('\0')
  const path = place ?? source.slice((isUnder(source, DATA_FOLDER) ? DATA_FOLDER : SOURCE_FOLDER).length + 1)
  return { path, url: table.urlOf(path), maker: { kind: 'copy' }, source }
}

/** The request for the file beside a post that a path leads to: by its place in `data/`, or from its post's own URL. */
export function attachmentAt(tree: ContentTree, table: RouteTable, link: string): string | undefined {
  const { attachments } = tree
  if (attachments.size === 0) return undefined
  const path = link.replace(/(^|\/)$/, '$1index.html')
  if (attachments.has(`${DATA_FOLDER}/${path}`)) return `${DATA_FOLDER}/${path}`
  for (let folder = folderOf(path); folder; folder = folderOf(folder)) {
    const post = entityOf(table.at(`${folder}/index.html`)?.item)
    const source = post instanceof PostEntity && tree.attachmentBeside(post, path.slice(folder.length + 1))
    if (source) return `${source}\0${path}`
  }
  return undefined
}
