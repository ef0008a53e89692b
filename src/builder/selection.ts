import { isAbsolute, posix } from 'node:path'
import { UsageError } from '../base/errors.ts'
import { realPath } from '../base/files.ts'
import { normalName } from '../base/names.ts'
import { isUnder, relativePath, SOURCE_FOLDER } from '../base/paths.ts'
import { suggest } from '../base/suggest.ts'
import { PostEntity } from '../content/post.ts'
import { findIn } from '../content/query.ts'
import { DATA_FOLDER } from '../content/tree.ts'
import type { Page } from '../routing/page.ts'
import type { OpenSite } from '../site/open.ts'
import { entityOf } from '../tracking/view.ts'

/** A path as the caller wrote it, and what it stands for. */
interface Named {
  written: string
  source: string | undefined
  output: string | undefined
}

const covers = (named: string | undefined, path: string | undefined): boolean =>
  named !== undefined && path !== undefined && isUnder(path, named)

const isMeant = (page: Page, { source, output }: Named): boolean =>
  covers(source, page.source) || covers(output, page.path)

/** The sources and outputs that a caller named. */
export class Selection {
  readonly #named: Named[] = []

  /** A path is a source or a folder of them (from the root, `_src` or `_src/data`), a data id, or an output. */
  constructor(
    paths: readonly string[],
    {
      sources,
      table,
      content,
      options,
      settings,
    }: Pick<OpenSite, 'sources' | 'table' | 'content' | 'options' | 'settings'>,
  ) {
    const files = [...new Set([...sources.fingerprints.keys(), ...options.cache.fingerprints.keys()])]
    const outputAt = (at: string) => (table.pages.some((page) => isUnder(page.path, at)) ? at : table.serving(at)?.path)
    const dest = `${posix.normalize(settings.dest).replace(/\/$/, '')}/`
    for (const written of paths) {
      const given = isAbsolute(written) ? relativePath(sources.root, realPath(written)) : written.replaceAll('\\', '/')
      const path = posix.normalize(normalName(given)).replace(/^\.\/?$|\/$/, '')
      const readings = [path, `${SOURCE_FOLDER}/${path}`, `${DATA_FOLDER}/${path}`, `${SOURCE_FOLDER}/pages/${path}`]
      const post = entityOf(findIn(content.tree().root, path))
      const source =
        readings.find((it) => files.some((file) => isUnder(file, it))) ??
        (post instanceof PostEntity ? post.file : undefined)
      const output = outputAt(path) ?? (path.startsWith(dest) ? outputAt(path.slice(dest.length)) : undefined)
      this.#named.push({ written, source, output })
      if (source === undefined && output === undefined) {
        const names = [...files, ...table.pages.map((page) => page.path)]
        throw new UsageError(
          `"${written}" is not a source or an output of this site. ${suggest(path, names, 'Give its path from the root of the site.')}`,
        )
      }
    }
  }

  readonly hasSource = (source: string | undefined): boolean => this.#named.some((it) => covers(it.source, source))

  /** Whether the page itself was named, or the source that it is made from. */
  hasPage(page: Page): boolean {
    return this.#named.some((it) => isMeant(page, it))
  }

  /** The paths, as they were written, that name a page. */
  namesOf(page: Page): string[] {
    return this.#named.filter((it) => isMeant(page, it)).map((it) => it.written)
  }
}
