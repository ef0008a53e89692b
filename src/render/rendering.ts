import { fault } from '../base/errors.ts'
import type { PlainObject } from '../base/values.ts'
import type { Page } from '../routing/page.ts'
import type { References } from '../tracking/arguments.ts'
import { Trace } from '../tracking/trace.ts'
import { Recording, type Tracker } from '../tracking/tracker.ts'

/** What controllers gave one page of a mounted folder. */
export interface PageData {
  locals: PlainObject
  helpers: PlainObject
  instead?: string
}

/** What templates can reach of the site's own code, beside their item. */
export interface SiteValues {
  helpers: PlainObject
  /** By the page's source file. */
  pageData: Record<string, PageData>
}

/** One page on its way to being rendered, or to being found fresh. */
export class Rendering {
  readonly page: Page
  readonly recording = new Recording()
  readonly trace: Trace
  readonly #root: SiteValues & { item: unknown; result?: string | Uint8Array }

  constructor(page: Page, tracker: Tracker, references: References, { helpers, pageData }: SiteValues) {
    this.page = page
    this.#root = { item: page.item, helpers, pageData }
    this.trace = new Trace(tracker, references, this.#root)
  }

  /** Whether the page's own template was called before the render, and gave a result. */
  get hasResult(): boolean {
    return this.#root.result !== undefined
  }

  setResult(result: unknown): void {
    if (typeof result !== 'string' && !(result instanceof Uint8Array)) {
      throw fault(
        `This route's template function returned ${result === null ? 'null' : typeof result}.`,
        'Return text or bytes. For data, use JSON.stringify.',
      )
    }
    this.#root.result = result
  }
}

/** What `Trace.replay` names, in the author's terms. */
export function describeDifference(name: string): string {
  if (name === 'result') return 'its template function gave another result'
  if (name === 'item') return 'its item changed'
  if (name.startsWith('item.')) return `${name.slice('item.'.length)} of its data changed`
  if (name.endsWith('.instead')) return 'the text that a hook gave it changed'
  return `${name
    .replace(/^pageData\..*?\.(?=helpers\.|locals\.)/, '')
    .replace(/^helpers\./, 'the helper ')
    .replace(/^locals\./, 'the local ')} changed`
}
