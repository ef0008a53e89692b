import type { EngineContext, Post, PostList, TemplateEngineOptions } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import type { PlainObject } from '../base/values.ts'
import { identityOf } from '../tracking/signature.ts'
import { entityOf } from '../tracking/view.ts'
import { LOCALS, observed } from './observed.ts'

export type Callable = (...args: unknown[]) => unknown

export function isPostList(value: unknown): value is PostList {
  if (identityOf(value) === undefined || entityOf(value)) return false
  // An outline can be looped over too, but as an array it would lose its members.
  return Symbol.iterator in (value as object) && !Object.hasOwn(value as object, 'children')
}

/** The first word of the address of a post, tag, category or the like. */
export function kindOf(value: unknown): string | undefined {
  return entityOf(value)?.address.split(' ', 1)[0]
}

/** The built-in helpers whose result is HTML. */
export const HTML_HELPERS = new Set(
  'langAttributes lang_attributes hreflangTags hreflang_tags languageSwitcher language_switcher escapeXml markdown link_to linkTo stylesheet_tag stylesheetTag javascript_tag javascriptTag include block render searchBox search_box'.split(
    ' ',
  ),
)

export function isHtmlMember(object: unknown, key: unknown): boolean {
  if (key !== 'content' && key !== 'excerpt' && key !== 'teaser') return false
  // A post's own `teaser` key is text.
  return kindOf(object) === 'post' && (key !== 'teaser' || (object as Post).meta.teaser === undefined)
}

/** Whether a bare name holds HTML. A field that happens to be called `body` or `content` is text like any other. */
export function isHtmlName(name: string, value: unknown, context: EngineContext): boolean {
  if (typeof value !== 'string' || !/^(body|content|excerpt|teaser|titleHtml)$/.test(name)) return false
  // So are a component's attributes. Its names are the outermost of the local ones.
  const outermost = (context.lookup(LOCALS) as PlainObject[] | undefined)?.at(-1)
  if (outermost && Object.hasOwn(outermost, 'rawBody') && Object.hasOwn(outermost, name))
    return name === 'body' || (name === 'titleHtml' && !Object.keys(outermost).includes(name))
  if (name === 'titleHtml') return false
  const item = context.lookup('item') as PlainObject | undefined
  return name === 'body'
    ? item?.body !== value
    : isHtmlMember(item, name) && (name !== 'teaser' || item?.teaser === value)
}

const arrays = new WeakMap<PostList, Post[]>()

/** A list of posts as an array, for libraries that know no other kind of list. Any other value is itself. */
export function arrayIfList(value: unknown): unknown {
  if (!isPostList(value)) return value
  if (!arrays.has(value)) arrays.set(value, Object.freeze([...value]) as Post[])
  return arrays.get(value)
}

/** A function from an engine's options, held to the same rules about the clock as a template. */
export function watched(hook: (...args: never[]) => unknown, subject: string) {
  return (context: EngineContext, ...args: unknown[]): unknown =>
    observed(context, subject, () => (hook as Callable)(...args))
}

/** Looks a name up in the `names` option, and then in the page. */
export function nameReader({ names }: TemplateEngineOptions): (name: string, context: EngineContext) => unknown {
  const own = names && watched(names, "the engine's names()")
  return (name, context) => {
    const value = own?.(context, name, context)
    return value === undefined ? context.lookup(name) : value
  }
}

/** The helper that a filter stands for: `link_to` may also be `linkTo`. */
export function helperNamed(name: string, context: EngineContext): Callable | undefined {
  const camelCase = name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase())
  for (const spelling of new Set([name, camelCase])) {
    const helper = context.lookup(spelling)
    if (typeof helper === 'function') return helper as Callable
  }
  return undefined
}

export function noFilter(name: string): never {
  throw fault(`There is no filter "${name}".`, `Check its spelling, or add it with site.helpers({ ${name} }).`)
}
