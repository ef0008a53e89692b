import { createRequire } from 'node:module'
import { unobserved } from './observer.ts'

const require = createRequire(import.meta.url)

/** Loads a package at once. Rendering is synchronous, and Node 20.19 can `require` an ES module. */
export function loadPackage<Module>(name: string): Module {
  return unobserved(() => require(name) as Module)
}

export function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined
  return () => {
    made ??= { value: make() }
    return made.value
  }
}

/** A package that is loaded on first use, because a build with nothing to do needs almost none. */
export function lazyPackage<Module>(name: string): () => Module {
  return once(() => loadPackage<Module>(name))
}

/** The value under a key, made and stored if there is none. */
export function remember<Key, Value>(memo: Map<Key, Value>, key: Key, make: (key: Key) => Value): Value {
  const known = memo.get(key)
  if (known !== undefined || memo.has(key)) return known as Value
  const value = make(key)
  memo.set(key, value)
  return value
}
