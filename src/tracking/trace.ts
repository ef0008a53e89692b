import { types } from 'node:util'
import { unobserved } from '../base/observer.ts'
import { isObject } from '../base/values.ts'
import { decodeArguments, type Encoded, encodeArguments, type References, Unreplayable } from './arguments.ts'
import { Border } from './border.ts'
import { type Inspection, inspect, type Membrane, targetOf } from './membrane.ts'
import { isAtom, sign } from './signature.ts'
import { type Action, readStep, writeStep } from './steps.ts'
import type { Tracker } from './tracker.ts'

/** What the site's code gave, or threw. */
interface Outcome {
  value: unknown
  threw: boolean
}

/** The outcome of a replayed action, and the objects that the replay made to be its arguments. */
interface Answer extends Outcome {
  action: string
  met: object[]
}

const WELL_KNOWN_SYMBOLS = new Map(
  Object.values(Object.getOwnPropertyDescriptors(Symbol))
    .map(({ value }) => value as unknown)
    .filter((value) => typeof value === 'symbol')
    .map((symbol) => [String(symbol), symbol]),
)

/**
 * Everything that one page did with values from the site's own code, in order: route data, helpers and their results.
 *
 * Such code can close over anything, so the only way to learn whether it would answer the same is to ask it again.
 * `replay` does so. If an answer differs, the page is rendered with the answers already obtained, so the site's code
 * sees each call once and in the order of a build from nothing. Memos and counters therefore come out the same.
 */
export class Trace implements Membrane {
  readonly steps: string[] = []
  readonly #tracker: Tracker
  readonly #references: References
  /** Each object that has crossed, in the site's form. Its place here is its handle. */
  readonly #objects: object[] = []
  readonly #names: string[] = []
  readonly #handles = new Map<object, number>()
  #madeBorder: Border | undefined
  /** What the render has yet to ask for, last first. */
  #answers: Answer[] = []

  /** Every value that the page may be handed is reached from `root`. */
  constructor(tracker: Tracker, references: References, root: object) {
    this.#tracker = tracker
    this.#references = references
    this.#number(root, '')
  }

  get #border(): Border {
    this.#madeBorder ??= new Border(this.#tracker, this)
    return this.#madeBorder
  }

  /** Repeats the steps of an earlier render, and names the first thing that differs. */
  replay(steps: Iterable<string>): string | undefined {
    try {
      for (const step of steps) {
        const { text, action, signature } = readStep(step)
        const answer = this.#repeat(action, text)
        if (answer) this.#answers.push(answer)
        const isSame = answer && !answer.threw && this.#signResult(action, answer.value) === signature
        if (!isSame || (this.#mayChangeTwins(action) && this.#border.receive())) return this.#nameOf(action)
      }
      return undefined
    } finally {
      this.#answers.reverse()
      // A render numbers the same objects again, as it meets them.
      for (const object of this.#objects.splice(1)) this.#handles.delete(object)
      this.#names.length = 1
    }
  }

  /** A member of the root, as the page sees it. */
  root(key: string): unknown {
    return this.inspect('get', this.#objects[0] as object, key)
  }

  /** Ends a render. A helper may have kept an argument, and must see what the template last did to it. */
  close(): void {
    this.#madeBorder?.close()
  }

  inspect(operation: Inspection, object: object, key?: string | symbol): unknown {
    const perform = (): unknown => inspect(operation, object, key)
    if (this.#tracker.userCodeDepth > 0) return perform()
    if (typeof key === 'symbol' && !WELL_KNOWN_SYMBOLS.has(String(key)))
      return key in object ? this.alter('reads a symbol of data from routes.ts', [], perform) : undefined
    const operand = typeof key === 'symbol' ? [String(key)] : (key ?? null)
    return this.#step([operation, this.#handles.get(object) as number, operand], [], [], perform)
  }

  call(callee: object, receiver: unknown, args: unknown[]): unknown {
    const values = [receiver, ...args]
    const perform = (self: unknown, ...rest: unknown[]): unknown => Reflect.apply(callee as () => unknown, self, rest)
    if (this.#tracker.userCodeDepth > 0) return perform(targetOf(receiver), ...args.map(targetOf))
    const handle = this.#handles.get(callee) as number
    const { operand, met } = this.#encode(values, handle)
    return this.#step(['call', handle, operand], values, met, perform)
  }

  alter(deed: string, values: unknown[], perform: (...values: unknown[]) => unknown): unknown {
    this.#tracker.renderAlways(`its template ${deed}`)
    return this.#step(['call', 0, null], values, [], perform)
  }

  #step(action: Action, values: unknown[], met: object[], perform: (...values: unknown[]) => unknown): unknown {
    const border = this.#border
    const text = JSON.stringify(action)
    if (this.#answers.at(-1)?.action !== text) this.#answers.length = 0
    const answer = this.#answers.pop()
    const mayChangeTwins = (): boolean => this.#answers.length === 0 && this.#mayChangeTwins(action)

    if (answer) for (const [at, object] of met.entries()) border.join(object, answer.met[at] as object)
    else if (mayChangeTwins()) border.send()
    const given = values.map(border.toSite)
    for (const object of met) this.#number(border.knownToSite(object), 'an argument')
    const { value, threw } = answer ?? this.#attempt(() => perform(...given))

    if (threw) this.#tracker.renderAlways(`${this.#nameOf(action)} threw an error that the template caught`)
    else this.steps.push(writeStep(text, this.#signResult(action, value)))
    if (mayChangeTwins() && border.receive())
      this.#tracker.renderAlways(`${this.#nameOf(action)} changes an object that the template also holds`)
    if (threw) throw border.thrownToTemplate(value)
    return action[0] === 'keys' ? value : border.toTemplate(value)
  }

  #attempt(perform: () => unknown): Outcome {
    try {
      return { value: unobserved(() => this.#tracker.inUserCode(perform)), threw: false }
    } catch (value) {
      return { value, threw: true }
    }
  }

  /** Gives nothing if the arguments cannot be found again. The render then makes the call, if there still is one. */
  #repeat({ 0: operation, 1: handle, 2: operand }: Action, action: string): Answer | undefined {
    const object = this.#objects[handle] as object
    if (operation !== 'call') {
      const key = Array.isArray(operand) ? WELL_KNOWN_SYMBOLS.get(operand[0]) : (operand as string)
      const { value, threw } = this.#attempt(() => inspect(operation, object, key))
      return { action, met: [], value, threw }
    }
    const decoded = this.#attempt(() => decodeArguments(operand as Encoded[], this.#references, this.#objects))
    if (decoded.threw) return undefined
    const { values, met } = decoded.value as ReturnType<typeof decodeArguments>
    for (const made of met) this.#number(this.#border.join(undefined, made), 'an argument')
    const { value, threw } = this.#attempt(() => Reflect.apply(object as () => unknown, values[0], values.slice(1)))
    return { action, met, value, threw }
  }

  /** Reading a plain member runs none of the site's code, so it needs no comparing of twins. */
  #mayChangeTwins({ 0: operation, 1: handle, 2: operand }: Action): boolean {
    if (!this.#madeBorder?.hasTwins) return false
    const object = this.#objects[handle]
    if (operation === 'call' || !object || types.isProxy(object)) return true
    if (operation !== 'get' || typeof operand !== 'string' || !(operand in object)) return Array.isArray(operand)
    return Object.getOwnPropertyDescriptor(object, operand)?.writable === undefined
  }

  #encode(values: unknown[], callee: number): { operand: Encoded[] | null; met: object[] } {
    try {
      return encodeArguments(values, this.#references, (object) => this.#handles.get(this.#border.knownToSite(object)))
    } catch (error) {
      if (!(error instanceof Unreplayable)) throw error
      this.#tracker.renderAlways(`its template passes ${error.message} to ${this.#names[callee]}()`)
      return { operand: null, met: [] }
    }
  }

  #signResult(action: Action, result: unknown): string {
    const { 0: operation, 2: operand } = action
    // A bare name that the helpers lack is next looked for among the globals, which the site's code can add to.
    if (result === undefined && typeof operand === 'string' && Object.hasOwn(globalThis, operand)) return 'global'
    if (operation === 'keys' || !isObject(result)) return sign(result)
    const handle = this.#handles.get(result) ?? this.#number(result, this.#nameOf(action))
    if (types.isDate(result)) this.#border.join(undefined, result)
    // A template can ask for the class without taking a step.
    return `${isAtom(result) ? sign(result) : Object.getPrototypeOf(result)?.constructor?.name} ${handle}`
  }

  #number(object: object, name: string): number {
    this.#handles.set(object, this.#objects.length)
    this.#names.push(name)
    return this.#objects.push(object) - 1
  }

  /** An expression for what an action gives, such as `helpers.count()` or `item.price`. */
  #nameOf({ 0: operation, 1: handle, 2: operand }: Action): string {
    const owner = this.#names[handle] ?? ''
    if (operation === 'call') return `${owner}()`
    if (typeof operand !== 'string') return owner
    return owner ? `${owner}.${operand}` : operand
  }
}
