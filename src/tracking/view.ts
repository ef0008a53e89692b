import { fault } from '../base/errors.ts'
import { looseKey } from '../base/names.ts'
import { privateCopy } from './private-copy.ts'
import { IDENTITY, identityOf } from './signature.ts'
import { Subject } from './subject.ts'
import type { Tracker } from './tracker.ts'

/** A subject that routes and templates can hold. They see only its `view`, which records what they read. */
export abstract class Entity<View> extends Subject {
  declare readonly view: View

  constructor(tracker: Tracker, address: string) {
    super(tracker, address)
    this.view = new Proxy(this as Entity<unknown>, handler) as View
  }

  /** The names that spreading the view, or `Object.keys`, gives. */
  abstract keys(): string[]

  /** What the view prints as. */
  abstract text(): string

  /** A member of the view, by its loose key. Methods and derived values override this. */
  member(key: string): unknown {
    return copyOfMember(this.read(key))
  }

  /** What `console.log(view)` shows. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `[${entityOf(this)?.address}]`
  }
}

function copyOfMember(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || identityOf(value)) return value
  return Array.isArray(value) && identityOf(value[0]) ? value.slice() : privateCopy(value)
}

export function entityOf(view: unknown): Entity<unknown> | undefined {
  const identity = identityOf(view)
  return identity instanceof Subject ? (identity as Entity<unknown>) : undefined
}

function refuseChange(_: unknown, key: string | symbol): never {
  throw fault(
    `"${String(key)}" cannot be set: posts, categories, tags and the config are read-only.`,
    'Put the value in front matter, or compute it in a helper.',
  )
}

const handler: ProxyHandler<Entity<unknown>> = {
  get(entity, key) {
    if (key === IDENTITY) return entity
    if (key === 'toString' || key === Symbol.toPrimitive) return () => entity.text()
    return typeof key === 'symbol' ? undefined : entity.member(looseKey(key))
  },
  has: (entity, key) => typeof key === 'string' && entity.member(looseKey(key)) !== undefined,
  ownKeys: (entity) => entity.keys(),
  getOwnPropertyDescriptor(entity, key) {
    if (typeof key === 'symbol' || !entity.keys().some((name) => looseKey(name) === looseKey(key))) return undefined
    return { enumerable: true, configurable: true, get: () => entity.member(looseKey(key)) }
  },
  set: refuseChange,
  defineProperty: refuseChange,
  deleteProperty: refuseChange,
}
