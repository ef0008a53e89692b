import { fault } from '../base/errors.ts'
import type { PlainObject } from '../base/values.ts'
import type { Page } from '../routing/page.ts'
import type { References } from '../tracking/arguments.ts'
import { Trace } from '../tracking/trace.ts'
import { Recording, type Tracker } from '../tracking/tracker.ts'

/** One page on its way to being rendered, or to being found fresh. */
export class Rendering {
  readonly page: Page
  readonly recording = new Recording()
  readonly trace: Trace
  /** What the page's templates can reach of the site's own code. `result` is that of a function template. */
  readonly #root: { item: unknown; helpers: PlainObject; locals: unknown; result?: string | Uint8Array }

  constructor(page: Page, tracker: Tracker, references: References, helpers: PlainObject) {
    this.page = page
    this.#root = { item: page.item, helpers: page.helpers ?? helpers, locals: page.locals }
    this.trace = new Trace(tracker, references, this.#root)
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
  return `${name.replace(/^helpers\./, 'the helper ').replace(/^locals\./, 'the local ')} changed`
}
