import type { Site } from '../api/index.ts'
import type { Routable } from '../content/members.ts'
import type { PostEntity } from '../content/post.ts'
import { Posts } from '../content/post-list.ts'
import type { PostBodies } from '../render/bodies.ts'
import { type References, Unreplayable } from '../tracking/arguments.ts'
import type { Subject } from '../tracking/subject.ts'
import { Entity } from '../tracking/view.ts'

/** Finds the content that an earlier build passed to a helper. */
export function siteReferences(
  site: (language: string | undefined) => Site,
  find: (address: string) => Subject | undefined,
  bodies: PostBodies,
): References {
  const entityAt = (address: unknown): Entity<unknown> => {
    const subject = find(String(address))
    if (subject instanceof Entity) return subject
    throw new Unreplayable(String(address))
  }
  return {
    originOf: (text) => bodies.originOf(text),
    resolve([kind, address, detail]) {
      if (kind === 'site') return site(address as string | undefined)
      if (kind === 'subject') return entityAt(address).view
      if (kind === 'member') return entityAt(address).member(String(detail))
      const owner = address === null ? undefined : (entityAt(address) as Routable<unknown>)
      return new Posts((detail as string[]).map(entityAt) as PostEntity[], owner)
    },
  }
}
