import { formatPlace, type Place, positionAt } from '../base/errors.ts'
import { remember } from '../base/lazy.ts'
import type { Page } from '../routing/page.ts'
import type { Read } from '../tracking/tracker.ts'
import type { CheckProblem } from './result.ts'
import { type ReadSite, sourceText } from './source-text.ts'

const WRITTEN_ID = /(?:\sid\s*=\s*["']?|\{#)([^\s"'>}]+)/g

/** Reports the ids that a page has twice: once for each place that writes one, however many pages it spoils. */
export class RepeatedIds {
  readonly problems = new Map<string, CheckProblem & { pages: string[] }>()
  readonly #site: ReadSite
  readonly #written = new Map<string, Map<string, Place>>()

  constructor(site: ReadSite) {
    this.#site = site
  }

  note(page: Page, ids: Set<string>, reads: Read[]): void {
    for (const id of ids) {
      const templates = reads.filter(({ address, signature }) => address === 'files' && signature)
      const files = [...(page.source ? [page.source] : []), ...templates.map(({ member }) => member)]
      const place = files.map((file) => this.#idsIn(file).get(id)).find(Boolean) ?? { file: files[0] }
      remember(this.problems, `${formatPlace(place)} ${id}`, () => ({
        kind: 'id' as const,
        ...place,
        message: `The id "${id}" is on the page more than once, so links reach only the first.`,
        remedy:
          'Rename one. A heading takes its id from its words, in lower case, so an id with a capital cannot clash.',
        pages: [],
      })).pages.push(page.path)
    }
  }

  #idsIn(file: string): Map<string, Place> {
    return remember(this.#written, file, () => {
      const text = sourceText(this.#site, file)
      const matches = [...text.matchAll(WRITTEN_ID)]
      return new Map(matches.map(({ 1: id = '', index }) => [id, { file, line: positionAt(text, index + 1).line }]))
    })
  }
}
