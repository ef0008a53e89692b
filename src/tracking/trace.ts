import { decodeArgument, type Encoded, encodeArgument, type References, Unreplayable } from './arguments.ts'
import { type Membrane, standIn, targetOf } from './membrane.ts'
import { isAtom, sign } from './signature.ts'
import type { Tracker } from './tracker.ts'

type Operation = 'get' | 'has' | 'own' | 'keys' | 'call'

/** What was done to which object. A call's operand is its receiver and arguments; a symbol key is in an array. */
type Action = [operation: Operation, handle: number, operand: unknown]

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
  /** Each is an action as JSON, a tab, and the signature of its result. */
  readonly steps: string[] = []
  readonly #tracker: Tracker
  readonly #references: References
  readonly #objects: object[] = []
  readonly #names: string[] = []
  readonly #standIns: object[] = []
  readonly #handles = new Map<object, number>()
  /** Results from a replay that the render has yet to ask for, last first. */
  #answers: { action: string; result: unknown }[] = []

  /** Every value that the page may be handed is reached from `root`. */
  constructor(tracker: Tracker, references: References, root: object) {
    this.#tracker = tracker
    this.#references = references
    this.#number(root, '')
  }

  /** Repeats the steps of an earlier render, and names the first thing that differs. */
  replay(steps: Iterable<string>): string | undefined {
    const answers = this.#answers
    try {
      for (const step of steps) {
        const text = step.slice(0, step.indexOf('\t'))
        const action = JSON.parse(text) as Action
        try {
          const result = this.#repeat(action)
          answers.push({ action: text, result })
          if (this.#signResult(action, result) !== step.slice(text.length + 1)) return this.#nameOf(action)
        } catch {
          // The render meets the same fault, and can say where in the template.
          return this.#nameOf(action)
        }
      }
      return undefined
    } finally {
      this.#answers = answers.reverse()
    }
  }

  /** A member of the root, as the page sees it. */
  root(key: string): unknown {
    return this.inspect('get', this.#objects[0] as object, key)
  }

  inspect(operation: 'get' | 'has' | 'own' | 'keys', object: object, key?: string | symbol): unknown {
    const perform = (): unknown => inspect(operation, object, key)
    if (this.#tracker.userCodeDepth > 0) return perform()
    if (typeof key === 'symbol' && !WELL_KNOWN_SYMBOLS.has(String(key))) return undefined
    const operand = typeof key === 'symbol' ? [String(key)] : (key ?? null)
    const result = this.#step([operation, this.#handles.get(object) as number, operand], perform)
    return operation === 'keys' ? result : this.#handOver(result)
  }

  call(callee: object, receiver: unknown, args: unknown[]): unknown {
    const perform = (): unknown => Reflect.apply(callee as () => unknown, targetOf(receiver), args.map(targetOf))
    if (this.#tracker.userCodeDepth > 0) return perform()
    const handle = this.#handles.get(callee) as number
    const operand = this.#encode([receiver, ...args], handle)
    const result = this.#step(['call', handle, operand], perform)
    if (
      args.some((it) => !isAtom(it)) &&
      JSON.stringify(operand) !== JSON.stringify(this.#encode([receiver, ...args], handle))
    ) {
      this.giveUp(`${this.#names[handle]}() changes its arguments`)
    }
    return this.#handOver(result)
  }

  giveUp(reason: string): void {
    this.#tracker.renderAlways(reason)
  }

  #step(action: Action, perform: () => unknown): unknown {
    const text = JSON.stringify(action)
    const answer = this.#answers.pop()
    if (answer && answer.action !== text) this.#answers = []
    try {
      const result = answer?.action === text ? answer.result : this.#tracker.inUserCode(perform)
      this.steps.push(`${text}\t${this.#signResult(action, result)}`)
      return result
    } catch (error) {
      this.giveUp(`${this.#nameOf(action)} threw an error that the template caught`)
      throw error
    }
  }

  #repeat([operation, handle, operand]: Action): unknown {
    const object = this.#objects[handle] as object
    return this.#tracker.inUserCode(() => {
      if (operation !== 'call') {
        return inspect(
          operation,
          object,
          Array.isArray(operand) ? WELL_KNOWN_SYMBOLS.get(operand[0]) : (operand as string),
        )
      }
      const [receiver, ...args] = (operand as Encoded[]).map((it) =>
        decodeArgument(it, this.#references, this.#objects),
      )
      return Reflect.apply(object as () => unknown, receiver, args)
    })
  }

  #encode(values: unknown[], callee: number): Encoded[] | null {
    const handleOf = (object: object): number | undefined => this.#handles.get(targetOf(object) as object)
    try {
      return values.map((value) => encodeArgument(value, this.#references, handleOf))
    } catch (error) {
      if (!(error instanceof Unreplayable)) throw error
      this.giveUp(`its template passes ${error.message} to ${this.#names[callee]}()`)
      return null
    }
  }

  #signResult(action: Action, result: unknown): string {
    if (action[0] === 'keys' || isAtom(result)) return sign(result)
    const object = result as object
    const handle = this.#handles.get(object) ?? this.#number(object, this.#nameOf(action))
    // A template can ask for the class without taking a step.
    return `${Object.getPrototypeOf(object)?.constructor?.name} ${handle}`
  }

  #number(object: object, name: string): number {
    this.#handles.set(object, this.#objects.length)
    this.#names.push(name)
    return this.#objects.push(object) - 1
  }

  #handOver(result: unknown): unknown {
    if (result instanceof Date) return new Date(result)
    if (isAtom(result)) return result
    const handle = this.#handles.get(result as object) as number
    this.#standIns[handle] ??= standIn(result as object, this)
    return this.#standIns[handle]
  }

  /** An expression for what an action gives, such as `helpers.count()` or `item.price`. */
  #nameOf([operation, handle, operand]: Action): string {
    const owner = this.#names[handle] ?? ''
    if (operation === 'call') return `${owner}()`
    if (typeof operand !== 'string') return owner
    return owner ? `${owner}.${operand}` : operand
  }
}

function inspect(operation: Operation, object: object, key: string | symbol = ''): unknown {
  if (operation === 'keys') return Object.getOwnPropertyNames(object)
  if (operation === 'has') return key in object
  return operation === 'own' ? Object.getOwnPropertyDescriptor(object, key)?.enumerable : Reflect.get(object, key)
}
