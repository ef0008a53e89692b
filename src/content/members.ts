import { looseKey } from '../base/names.ts'
import { Entity } from '../tracking/view.ts'

/** How to compute each member of an entity, by its loose key. */
export type Members<Self> = Map<string, { name: string; of(self: Self): unknown }>

export function defineMembers<Self>(members: Record<string, (self: Self) => unknown>): Members<Self> {
  return new Map(Object.entries(members).map(([name, of]) => [looseKey(name), { name, of }]))
}

export function namesOf<Self>(members: Members<Self>): string[] {
  return Array.from(members.values(), ({ name }) => name)
}

/** Content that a route can give a URL to. */
export abstract class Routable<View> extends Entity<View> {
  /** The URL of its first route. */
  url: string | undefined
  /** The URL of the first pager that lists it. */
  pagerUrl: string | undefined

  /** What the author calls it: `essays/hello`, `tag rust`. */
  abstract readonly label: string
  protected abstract readonly members: Members<never>

  /**
   * Members that came after the first release, when sites already had keys of their own. Each yields to a key of the
   * same name, is left out of `keys`, and records its own reads.
   */
  protected readonly newerMembers: Members<never> | undefined

  isNewerMember(key: string): boolean {
    return this.newerMembers?.has(key) ?? false
  }

  override member(key: string): unknown {
    return super.member(key) ?? this.newerMembers?.get(key)?.of(this as never)
  }

  value(member: string): unknown {
    return this.members.get(member)?.of(this as never)
  }

  describe(member: string): string {
    return `${this.members.get(member)?.name ?? member} of ${this.label}`
  }

  keys(): string[] {
    return namesOf(this.members)
  }
}
