import type { EngineContext } from '../api/index.ts'
import { currentObserver, type Observer, observedBy, unobserved } from '../base/observer.ts'
import { beginWatch, STEADY_GLOBALS, watchChangesByTemplate } from '../tracking/built-ins.ts'

/** Looking this name up makes a page depend on the machine's time zone and language. */
export const MACHINE_LOCALE = ' locale'
/** And this one, on which members of the built-in objects the site's code has changed. */
export const BUILT_INS = ' builtIns'
/** This one gives the objects of names that were handed to the template, innermost first. */
export const LOCALS = ' locals'

class TemplateObserver implements Observer {
  /** The steady globals that the code has named, and so could have changed. */
  readonly named = new Set<string>()
  readonly #context: EngineContext
  readonly #subject: string
  readonly #harmless: string | undefined
  #usesLocale = false

  constructor(context: EngineContext, subject: string, harmless: string | undefined) {
    this.#context = context
    this.#subject = subject
    this.#harmless = harmless
  }

  untracked(what: string): void {
    if (what !== this.#harmless) this.#context.renderAlways(`${this.#subject} uses ${what}`)
  }

  locale(): void {
    if (!this.#usesLocale) unobserved(() => this.#context.lookup(MACHINE_LOCALE))
    this.#usesLocale = true
  }
}

/**
 * Runs a template's code, and has the page depend on whatever it takes from outside the site. `harmless` is a global
 * that the engine's library uses to no effect on the result.
 */
export function observed<Value>(context: EngineContext, subject: string, run: () => Value, harmless?: string): Value {
  const observer = new TemplateObserver(context, subject, harmless)
  context.lookup(BUILT_INS)
  const result = observedBy(observer, () => {
    beginWatch()
    return run()
  })
  for (const name of observer.named) {
    const changed = watchChangesByTemplate(name)
    if (changed) context.renderAlways(`${subject} changes ${changed}`)
  }
  return result
}

/** Notes that the running template names a global. Any that is not known to be steady has it rendered every time. */
export function noteGlobal(name: string): void {
  const observer = currentObserver()
  if (!STEADY_GLOBALS.has(name)) observer?.untracked(name)
  else if (observer instanceof TemplateObserver) observer.named.add(name)
}
