import type { EngineFile } from '../../api/index.ts'
import { fault, type Problem, SiteError } from '../../base/errors.ts'
import { escapeHtml } from '../../base/escape.ts'
import { digest } from '../../base/hash.ts'
import { once, remember } from '../../base/lazy.ts'
import {
  type Call,
  hasCalls,
  idOf,
  type Part,
  type PlacedCall,
  readCalls,
  START,
  withCallsAsText,
} from '../../markup/components/calls.ts'
import { markHtml } from '../../markup/components/syntax.ts'
import { textOf } from '../../markup/html-outline.ts'
import type { Body } from '../../markup/markup.ts'
import type { Scope } from '../scope.ts'
import type { Template } from '../templates.ts'
import { Catalogue, type CatalogueContext } from './catalogue.ts'
import { joinAroundBlocks } from './paragraphs.ts'
import type { BuiltIn, Given, Use } from './use.ts'
import { placeOf, refusalOf } from './warnings.ts'
import type { Word } from './words.ts'

export interface ComponentsContext extends CatalogueContext {
  /** A text's HTML, with its components only marked. */
  convert(body: Body): string
  scopeFor(item: unknown, file: EngineFile): Scope
  word: Word
  explain(error: unknown): Problem[]
  warn(warning: Problem): void
}

/** Gives a text's HTML. With `opening`, such as an excerpt, only the components that it reaches need to have run. */
export type Filled = (opening?: (html: string) => unknown) => string

const DEEPEST = 32
/** After this many components, the start of a text is not worth making on its own. */
const MOST_IN_OPENING = 8

const isCall = (part: Part): part is PlacedCall => typeof part !== 'string'
const callsIn = (parts: Part[]): PlacedCall[] =>
  parts.filter(isCall).flatMap((call) => [call, ...callsIn(call.label), ...callsIn(call.body)])

/**
 * Runs the components in converted texts. Conversion only marks them, so it is cached whatever becomes of them; they
 * run for each page that shows them, and what they read is recorded for that page.
 */
export class Components {
  readonly #context: ComponentsContext
  readonly #catalogue: Catalogue
  #depth = 0

  constructor(context: ComponentsContext) {
    this.#context = context
    this.#catalogue = new Catalogue(context)
  }

  /** Converts a text, and marks its components. */
  marked(body: Body): string {
    return body.format === 'html' ? markHtml(this.#context.convert(body)) : this.#context.convert(body)
  }

  html(body: Body, item: () => unknown): string {
    const marked = this.marked(body)
    return hasCalls(marked) ? this.fill(marked, body, item)() : marked
  }

  /** Each component runs once at most, however often the result is called. */
  fill(marked: string, body: Body, item: () => unknown): Filled {
    const { parts, calls, unclosed } = readCalls(marked)
    const outputs = new Map<PlacedCall, string>()
    const run = (call: PlacedCall, use: Use): string =>
      remember(outputs, call, () => this.#run(call, use, (inner, parent) => join(inner, parent, run), body, item))

    const whole = once(() => {
      const refused = calls.filter((call) => !this.#canRun(call))
      const { warn, sources } = this.#context
      for (const call of [...unclosed, ...refused])
        warn({ ...(refusalOf(call, this.#catalogue) as Problem), ...placeOf(call, body, sources) })
      return refused.length ? this.#withCallsAsText(body, refused, item) : join(parts, undefined, run)
    })

    return (opening) => {
      const top = parts.filter(isCall)
      for (let count = 0; opening && count < Math.min(top.length, MOST_IN_OPENING); count++) {
        if (!callsIn(top.slice(0, count)).every((call) => this.#canRun(call))) break
        const start = join(parts, undefined, (call, use) => (use.index < count ? run(call, use) : notYetRun(call)))
        if (!String(opening(start)).includes(START)) return start
      }
      return whole()
    }
  }

  #canRun(call: Call): boolean {
    return refusalOf(call, this.#catalogue) === undefined
  }

  /** Only converting the text again gives just what it would be if these calls were no syntax. */
  #withCallsAsText(body: Body, calls: Call[], item: () => unknown): string {
    const ids = calls.map(idOf)
    const again = { ...body, digest: digest(body.digest + ids), source: () => withCallsAsText(body.source(), ids) }
    return this.html(again, item)
  }

  #run(
    call: PlacedCall,
    written: Use,
    inner: (parts: Part[], parent: Use) => string,
    text: Body,
    item: () => unknown,
  ): string {
    const label = inner(call.label, written)
    const use = label ? { ...written, attributes: { title: textOf(label), ...written.attributes } } : written
    const { title } = use.attributes
    const isLabelled = label && written.attributes.title === undefined
    const titleHtml = isLabelled ? label : title && title !== true ? escapeHtml(title) : undefined
    const given: Given = { ...use, titleHtml, body: inner(call.body, use) }
    const component = this.#catalogue.find(call.name) as Template | BuiltIn
    try {
      if (++this.#depth > DEEPEST)
        throw fault(`The component "${call.name}" leads back to itself.`, 'Do not use it within its own file.')
      const output =
        'render' in component
          ? component.render(given, this.#context.word)
          : this.#render(component, given, call, item())
      // A file ends with a line break, which would be a space within a sentence or an address.
      return call.isBlock ? `${output.trim()}\n` : output.trim()
    } catch (error) {
      const place = placeOf(call, text, this.#context.sources)
      const placed = (problem: Problem): Problem =>
        problem.file ? { ...problem, usedAt: place.file ? place : problem.usedAt } : { ...problem, ...place }
      throw new SiteError(this.#context.explain(error).map(placed))
    } finally {
      this.#depth--
    }
  }

  #render(template: Template, { body, titleHtml, ...use }: Given, { rawBody = '' }: Call, item: unknown): string {
    // A template may change what it is given, and the same call may be run again.
    const component = structuredClone(use)
    const { args, attributes } = component
    const names = Object.assign(Object.create(null), attributes, { args, body, rawBody })
    // These two are not listed, so that JSX can spread the attributes over an element.
    for (const [name, value] of Object.entries({ titleHtml, component }))
      if (!(name in names)) Object.defineProperty(names, name, { value })
    return this.#context.scopeFor(item, template.file).renderComponent(template, names)
  }
}

function join(parts: Part[], parent: Use | undefined, run: (call: PlacedCall, use: Use) => string): string {
  const texts = ['']
  const outputs: string[] = []
  for (const part of parts) {
    if (isCall(part)) {
      const { name, args, attributes } = part
      outputs.push(run(part, { name, args, attributes, index: outputs.length, parent }))
      texts.push('')
    } else texts[texts.length - 1] += part
  }
  return outputs.length ? joinAroundBlocks(texts, outputs) : texts.join('')
}

/** Whatever reads as far as this meets the mark. The content stays, since `<!--more-->` may be in it. */
function notYetRun(call: PlacedCall): string {
  return (call.isBlock ? `<p>${START}</p>` : START) + join(call.body, undefined, notYetRun)
}
