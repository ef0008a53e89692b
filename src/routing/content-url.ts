import { fault } from '../base/errors.ts'
import { Routable } from '../content/members.ts'
import { entityOf } from '../tracking/view.ts'

/** The URL of a post, pager, category or tag. Throws if it has none. */
export function urlOfContent(target: { readonly url: string | undefined } | undefined): string {
  const url = target?.url
  if (typeof url === 'string') return url
  const entity = entityOf(target)
  if (entity instanceof Routable)
    throw fault(`There is no URL for ${entity.label}: no route has it.`, 'Add a route for it in routes.ts.')
  throw fault(
    `There is no URL for ${target === undefined || target === null ? target : 'this value'}.`,
    'Pass a routed post, pager, category or tag, or a data id, asset or site path.',
  )
}
