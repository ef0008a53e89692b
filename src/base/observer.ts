/** Is told when running code reaches for something that no source holds. */
export interface Observer {
  /** `what` is a name, such as `process`, or a phrase, such as "the clock". */
  untracked(what: string): void
  /** The machine's time zone or language, or Node's data about them. */
  locale(): void
}

/** State that goes with the built-in objects, which a process has once even if it loads two copies of plainsite. */
export function processWide<Value>(name: string, initial: Value): Value {
  const key = Symbol.for(`plainsite.${name}`)
  if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: initial })
  return Reflect.get(globalThis, key) as Value
}

const current = processWide<{ observer?: Observer }>('observer', {})

export const currentObserver = (): Observer | undefined => current.observer

export function observedBy<Value>(observer: Observer | undefined, run: () => Value): Value {
  const outer = current.observer
  current.observer = observer
  try {
    return run()
  } finally {
    current.observer = outer
  }
}

/** Runs code whose result is checked in another way, such as a helper, or a highlighter that times itself. */
export function unobserved<Value>(run: () => Value): Value {
  return current.observer ? observedBy(undefined, run) : run()
}
