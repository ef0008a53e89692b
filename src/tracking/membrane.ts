import { isObject } from '../base/values.ts'

/** Is told of everything that is done to a stand-in. */
export interface Membrane {
  /** `own` gives whether an own key is enumerable, and nothing for an absent one. */
  inspect(operation: 'get' | 'has' | 'own' | 'keys', object: object, key?: string | symbol): unknown
  call(callee: object, receiver: unknown, args: unknown[]): unknown
  giveUp(reason: string): void
}

const targets = new WeakMap<object, object>()

/** The object that a stand-in stands for. Any other value is itself. */
export function targetOf(value: unknown): unknown {
  return (isObject(value) && targets.get(value)) || value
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

/** An object that behaves as another does, and reports all that is done to it. */
export function standIn(object: object, membrane: Membrane): object {
  const changing = (): void => membrane.giveUp('its template changes data from routes.ts')
  // A proxy must agree with the frozen members of its own target, so that target is an empty one of the same kind.
  const blank = Array.isArray(object) ? [] : typeof object === 'function' ? Object.bind(null) : {}
  const proxy: object = new Proxy(blank, {
    get: (_, key) => builtIn(object, key) ?? membrane.inspect('get', object, key),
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
    construct(_, args) {
      membrane.giveUp('its template makes an instance of a class from routes.ts')
      return Reflect.construct(object as new () => object, args.map(targetOf))
    },
    set(_, key, value) {
      changing()
      return Reflect.set(object, key, targetOf(value))
    },
    defineProperty(_, key, descriptor) {
      changing()
      return Reflect.defineProperty(object, key, descriptor)
    },
    deleteProperty(_, key) {
      changing()
      return Reflect.deleteProperty(object, key)
    },
  })
  targets.set(proxy, object)
  return proxy
}
