import { fault, type Place } from '../base/errors.ts'
import { suggest } from '../base/suggest.ts'
import type { PostEntity } from '../content/post.ts'
import type { Engines } from '../engines/registry.ts'
import { lineOfKey } from '../sources/front-matter.ts'
import { isNone } from './templates.ts'

export function chosenEngine(post: PostEntity): string | undefined {
  const name = post.setting('engine')?.toString().toLowerCase()
  return name === undefined || isNone(name) ? undefined : name
}

/** The fault is put where the name was written: in the post, a `_meta.yml` or the config. */
export function refuseUnknownEngine(engines: Engines, post: PostEntity, name: string): void {
  if (engines.get(name) || engines.coreFormat(name)) return
  const names = engines.extensions('template')
  throw fault(`There is no engine "${name}".`, suggest(name, names, `Use one of: ${names.join(', ')}.`), placeOf(post))
}

function placeOf(post: PostEntity): Place {
  if (post.field('engine') !== undefined) return post.placeOf('engine')
  const file = post.folder.fileOfSetting('engine')
  return {
    file,
    line: lineOfKey(
      post.context.sources.text(file, () => {}),
      'engine',
    ),
  }
}
