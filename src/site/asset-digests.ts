import { fault } from '../base/errors.ts'
import { blobId } from '../base/hash.ts'
import { remember } from '../base/lazy.ts'
import { splitLink } from '../markup/html-links.ts'
import type { Files } from '../render/files.ts'
import type { Renderer } from '../render/renderer.ts'
import type { Links } from '../routing/links.ts'
import type { Page } from '../routing/page.ts'
import type { Recording } from '../tracking/tracker.ts'

const LENGTH = 12

/** Digests of assets as they are published. A page that uses one depends on all that the asset was compiled from. */
export class AssetDigests {
  readonly #files: Files
  readonly #links: Links
  readonly #render: Renderer['renderNested']
  readonly #compiled = new Map<Page, { id: string; recording: Recording }>()

  constructor(files: Files, links: Links, render: Renderer['renderNested']) {
    this.#files = files
    this.#links = links
    this.#render = render
  }

  digestOf(path: string): string {
    const [url] = splitLink(this.#links.resolve(path))
    const source = this.#links.read(`asset ${url}`) as string | undefined
    if (source === undefined)
      throw fault(`"${path}" is not an asset, so it has no digest.`, 'Name a file under _src/assets.')
    const page = this.#links.outputAt(url)
    if (page?.maker.kind !== 'asset') return (this.#files.read(source) as string).slice(0, LENGTH)

    const { id, recording } = remember(this.#compiled, page, () => {
      const { bytes, rendering } = this.#render(page)
      return { id: blobId(bytes), recording: rendering.recording }
    })
    this.#files.tracker.recording?.include(recording)
    return id.slice(0, LENGTH)
  }
}
