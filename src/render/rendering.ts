import { fault } from '../base/errors.ts'
import type { PlainObject } from '../base/values.ts'
import { isHtml } from '../engines/jsx/html.ts'
import { withDoctype } from '../engines/jsx/template.ts'
import type { Page } from '../routing/page.ts'
import type { References } from '../tracking/arguments.ts'
import { identityOf } from '../tracking/signature.ts'
import { Trace } from '../tracking/trace.ts'
import { Recording, TemplateRecording, type Tracker } from '../tracking/tracker.ts'
import type { Conversions } from './conversions.ts'

export type Made = string | Uint8Array

/** What controllers gave one page of a mounted folder. */
export interface PageData {
  locals: PlainObject
  helpers: PlainObject
  instead?: string
}

/** What templates can reach of the site's own code, beside their item. */
export interface SiteValues {
  helpers: PlainObject
  /** By the address of the page's post. */
  pageData: Record<string, PageData>
  conversions: Conversions
}

export interface RenderingContext extends SiteValues {
  tracker: Tracker
  references: References
}

/** One page on its way to being rendered, or to being found fresh. */
export class Rendering {
  readonly page: Page
  readonly #site: RenderingContext
  /** What the page can reach through its trace. `result` is that of a template which is called before the render. */
  readonly #root: { result?: Made } = {}
  #recording: Recording | undefined
  #trace: Trace | undefined

  constructor(page: Page, site: RenderingContext) {
    this.page = page
    this.#site = site
  }

  get recording(): Recording {
    this.#recording ??= new Recording()
    return this.#recording
  }

  /** For a page that another process will record. It must come before any read. */
  recordTemplateOnly(): void {
    this.#recording = new TemplateRecording(this.#site.tracker)
  }

  /** Made on first use: a fresh page that took nothing from the site's code needs none. */
  get trace(): Trace {
    const { tracker, references, helpers, pageData, conversions } = this.#site
    this.#trace ??= new Trace(
      tracker,
      references,
      Object.assign(this.#root, { item: this.page.item, helpers, pageData, conversions }),
    )
    return this.#trace
  }

  /** The item as templates see it. Content records its own reads, and which it is goes in the page's record. */
  get item(): unknown {
    return identityOf(this.page.item) ? this.page.item : this.trace.root('item')
  }

  /** Whether the page's own template was called before the render, and gave a result. */
  get hasResult(): boolean {
    return this.#root.result !== undefined
  }

  setResult(result: Made): void {
    this.#root.result = result
  }
}

/** What a template function returned, if it is what one may. */
export function checkedResult(result: unknown): Made {
  if (typeof result === 'string' || result instanceof Uint8Array) return result
  if (isHtml(result)) return withDoctype(result.html)
  throw fault(
    `This route's template function returned ${result === null ? 'null' : typeof result}.`,
    'Return text or bytes. For data, use JSON.stringify.',
  )
}
