/** Is told when running code reaches for something that no source holds. */
export interface Observer {
  /** `what` is a name, such as `process`, or a phrase, such as "the clock". */
  untracked(what: string): void
  /** The machine's time zone or language, or Node's data about them. */
  locale(): void
}

let current: Observer | undefined

export const currentObserver = (): Observer | undefined => current

export function observedBy<Value>(observer: Observer | undefined, run: () => Value): Value {
  const outer = current
  current = observer
  try {
    return run()
  } finally {
    current = outer
  }
}

/** Runs code whose result is checked in another way, such as a helper, or a highlighter that times itself. */
export function unobserved<Value>(run: () => Value): Value {
  return current ? observedBy(undefined, run) : run()
}
