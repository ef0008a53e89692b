import type { Fields } from '../api/index.ts'
import { looseKey } from '../base/names.ts'
import type { PlainObject } from '../base/values.ts'
import type { Tracker } from '../tracking/tracker.ts'
import { Entity } from '../tracking/view.ts'

/** No key is this, since loose keys have no spaces. */
const ALL_KEYS = 'all keys'

export function fieldOf(fields: PlainObject, key: string): unknown {
  if (Object.hasOwn(fields, key)) return fields[key] ?? undefined
  for (const name in fields) if (looseKey(name) === key) return fields[name] ?? undefined
  return undefined
}

/** The same fields under their loose keys. Most front matter is written so already, and is not copied. */
export function withLooseKeys(fields: PlainObject): PlainObject {
  for (const name in fields) {
    if (looseKey(name) !== name)
      return Object.fromEntries(
        Object.entries(fields)
          .reverse()
          .map(([key, value]) => [looseKey(key), value]),
      )
  }
  return fields
}

/** The config, a `_meta.yml` or a post's front matter. Each key is a read of its own. */
export class FieldsEntity extends Entity<Fields> {
  fields: PlainObject
  readonly #file: string

  constructor(tracker: Tracker, address: string, fields: PlainObject, file: string) {
    super(tracker, address)
    this.fields = fields
    this.#file = file
  }

  value(member: string): unknown {
    return member === ALL_KEYS ? Object.keys(this.fields) : fieldOf(this.fields, member)
  }

  describe(member: string): string {
    const name =
      member === ALL_KEYS ? 'the keys' : (Object.keys(this.fields).find((key) => looseKey(key) === member) ?? member)
    return `${name} in ${this.#file.replace(/^_src\//, '')}`
  }

  override sourceOf(): string {
    return this.#file
  }

  keys(): string[] {
    return this.read(ALL_KEYS) as string[]
  }

  text(): string {
    return '[object Object]'
  }
}
