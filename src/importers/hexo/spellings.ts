// To Hexo, `iOS` and `ios` are two tags. Here they are one.
import { remember } from '../../base/lazy.ts'
import type { PlainObject } from '../../base/values.ts'
import type { Document } from '../document.ts'
import type { Plan } from '../plan.ts'
import { type HexoConfig, objectAt } from './config.ts'

/** The names that differ only in case, in groups. */
function clashesIn(lists: unknown[]): string[][] {
  const spellings = new Map<string, Set<string>>()
  for (const name of lists.flat(3).flatMap((it) => (it == null ? [] : String(it))))
    remember(spellings, name.toLowerCase(), () => new Set()).add(name)
  return [...spellings.values()].filter((it) => it.size > 1).map((it) => [...it])
}

/** Reports such names, and gives the `tag_map` and `category_map` that keep the spelling which was published. */
export function settleSpellings(plan: Plan, config: HexoConfig, posts: Document[]): PlainObject {
  const maps: PlainObject = {}
  const merged: string[] = []
  for (const [kind, plural] of Object.entries({ tag: 'tags', category: 'categories' })) {
    const built = config.published.filter((path) => path.startsWith(`${config.folder(`${kind}_dir`, plural)}/`))
    const own = objectAt(config.fields[`${kind}_map`])
    for (const names of clashesIn(posts.map(({ fields }) => fields[plural] ?? fields[kind]))) {
      merged.push(names.join(' and '))
      const [published, second] = names.filter((name) =>
        built.some((path) => path.endsWith(`/${name.replaceAll(' ', '-')}/index.html`)),
      )
      if (!published || second || names.some((name) => Object.hasOwn(own, name))) continue
      const entries = Object.fromEntries(names.map((name) => [name, published]))
      maps[`${kind}_map`] = { ...own, ...objectAt(maps[`${kind}_map`]), ...entries }
    }
  }
  if (merged.length)
    plan.note(
      `Tags or categories that differ only in case now share a page: ${merged.join(', ')}.`,
      'The 404 page leads there from the other spellings. "tag_map" or "category_map" chooses the main one.',
    )
  return maps
}
