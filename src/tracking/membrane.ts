import { types } from 'node:util'
import { isObject } from '../base/values.ts'
import { IDENTITY } from './signature.ts'

/** `own` gives whether an own key is enumerable, and nothing for an absent one. */
export type Inspection = 'get' | 'has' | 'own' | 'keys'

/** Does to an object whatever is done to its stand-in. */
export interface Membrane {
  inspect(operation: Inspection, object: object, key?: string | symbol): unknown
  call(callee: object, receiver: unknown, args: unknown[]): unknown
  /** Does what no record can repeat. `perform` is given the values as the object's side sees them. */
  alter(deed: string, values: unknown[], perform: (...values: unknown[]) => unknown): unknown
}

const targets = new WeakMap<object, object>()

/** The object that a stand-in stands for. Any other value is itself. */
export function targetOf(value: unknown): unknown {
  return (isObject(value) && targets.get(value)) || value
}

const exposed = new WeakSet<object>()

export const isExposed = (object: object): boolean => exposed.has(object)

/** Notes data of the site's that reaches a template bare, as a global does, so that it is not taken for a literal. */
export function expose<Value>(value: Value): Value {
  const found = new Set<unknown>([value])
  for (const object of found) {
    if (!isObject(object) || exposed.has(object) || types.isProxy(object) || ArrayBuffer.isView(object)) continue
    exposed.add(object)
    for (const descriptor of Object.values(Object.getOwnPropertyDescriptors(object))) found.add(descriptor.value)
    if (object instanceof Map || object instanceof Set) for (const entry of object.values()) found.add(entry)
  }
  return value
}

/** The stand-in for a method, with a fixed `this`. It stands for the same function. */
export function boundTo(receiver: unknown, method: object): object {
  const bound = new Proxy(method, { apply: (_, __, args) => Reflect.apply(method as () => unknown, receiver, args) })
  targets.set(bound, targetOf(method) as object)
  return bound
}

export function inspect(operation: Inspection, object: object, key: string | symbol = ''): unknown {
  if (operation === 'keys') return Object.getOwnPropertyNames(object)
  if (operation === 'has') return key in object
  return operation === 'own' ? Object.getOwnPropertyDescriptor(object, key)?.enumerable : Reflect.get(object, key)
}

/** The language's own methods need no record: what they read through the stand-in is recorded. */
function builtIn(object: object, key: string | symbol): unknown {
  const prototype = Array.isArray(object)
    ? Array.prototype
    : typeof object === 'function'
      ? Function.prototype
      : Object.prototype
  const method: unknown = Object.getOwnPropertyDescriptor(prototype, key)?.value
  // `instanceof` must compare the real prototypes.
  return typeof method === 'function' && key !== Symbol.hasInstance && Reflect.get(object, key) === method
    ? method
    : undefined
}

const CHANGE = 'changes data from routes.ts'

/** An object that behaves as another does, and reports all that is done to it. */
export function standIn(object: object, membrane: Membrane): object {
  // A proxy must agree with the frozen members of its own target, so that target is an empty one of the same kind.
  const blank = Array.isArray(object) ? [] : typeof object === 'function' ? Object.bind(null) : {}
  const proxy: object = new Proxy(blank, {
    get: (_, key) => (key === IDENTITY ? undefined : (builtIn(object, key) ?? membrane.inspect('get', object, key))),
    has: (_, key) => membrane.inspect('has', object, key) === true,
    ownKeys: () => membrane.inspect('keys', object) as string[],
    getPrototypeOf: () => Object.getPrototypeOf(object),
    getOwnPropertyDescriptor(_, key) {
      if (Array.isArray(object) && key === 'length') return { value: Reflect.get(proxy, key), writable: true }
      const enumerable = membrane.inspect('own', object, key) as boolean | undefined
      return enumerable === undefined
        ? undefined
        : { enumerable, configurable: true, get: () => Reflect.get(proxy, key) }
    },
    apply: (_, receiver, args) => membrane.call(object, receiver, args),
    construct: (_, args) =>
      membrane.alter('makes an instance of a class from routes.ts', args, (...values) =>
        Reflect.construct(object as new () => object, values),
      ) as object,
    set: (_, key, value) => membrane.alter(CHANGE, [value], (it) => Reflect.set(object, key, it)) === true,
    defineProperty: (_, key, descriptor) =>
      membrane.alter(CHANGE, [descriptor], (it) => Reflect.defineProperty(object, key, it as object)) === true,
    deleteProperty: (_, key) => membrane.alter(CHANGE, [], () => Reflect.deleteProperty(object, key)) === true,
  })
  targets.set(proxy, object)
  return proxy
}
