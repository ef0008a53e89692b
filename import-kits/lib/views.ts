// Shows plainsite's content under the names that the old generator gave it.
import type { EngineContext, Fields, Post, Site } from 'plainsite'

export type Members = Record<string, () => unknown>

/**
 * An object whose members are worked out when a template reads them, and never stored. That way a page depends on just
 * what it printed, and is rendered again when that changes.
 */
export function view(members: Members, other: (name: string) => unknown = () => undefined): Fields {
  // Printing a post as JSON must not go on to its neighbours.
  const keys = () => Object.keys(members).filter((name) => !/^(next|previous|toString)$/.test(name))
  const read = (name: string) => (Object.hasOwn(members, name) ? members[name]?.() : other(name))
  const text = Object.hasOwn(members, 'toString') ? () => String(read('toString')) : undefined
  return table(keys, read, text)
}

/** The same, with keys that are worked out too, and only when a template goes through them. */
export function table(keys: () => string[], read: (name: string) => unknown, text?: () => string): Fields {
  return new Proxy(text ? { toString: text } : {}, {
    get: (object, name) =>
      typeof name === 'symbol' || name in object || /^to(Liquid|JSON)$/.test(name)
        ? Reflect.get(object, name)
        : read(name),
    has: (_, name) => typeof name === 'string' && read(name) !== undefined,
    ownKeys: keys,
    getOwnPropertyDescriptor: (_, name) =>
      typeof name === 'string' && (name !== 'size' || keys().includes(name))
        ? { enumerable: true, configurable: true, get: () => read(name) }
        : undefined,
  })
}

/** Makes the view of a post, the same one each time, so that templates can compare posts. */
export function postViews(membersOf: (post: Post, site: Site) => Members) {
  const views = new WeakMap<Post, Fields>()
  return (post: Post | undefined, site: Site): Fields | undefined => {
    if (post && !views.has(post))
      views.set(
        post,
        view(membersOf(post, site), (name) => fieldOf(post, name)),
      )
    return post && views.get(post)
  }
}

/** A key that would have steered plainsite was renamed on import. */
export const fieldOf = (post: Post, name: string): unknown => post.meta[`old_${name}`] ?? post.meta[name]

/** The post or page that is being rendered, if it is one. */
export function postAt(context: EngineContext): Post | undefined {
  const item = context.lookup('item') as Post | undefined
  return item?.source === undefined ? undefined : item
}

/** What a layout wraps, or else the body of the post. */
export const contentAt = (context: EngineContext): unknown => context.lookup('body') ?? postAt(context)?.content

/** The `names` option of an engine, from a function for each name. */
export function names(table: Record<string, (context: EngineContext) => unknown>) {
  return (name: string, context: EngineContext) => (Object.hasOwn(table, name) ? table[name]?.(context) : undefined)
}

interface FilterCall {
  token: { input: string; end: number }
}

/** Ruby rounds a quotient of whole numbers down. JavaScript cannot tell 2.0 from 2, so the tag's text decides. */
export function divideAsRuby(liquid: { registerFilter(name: string, filter: unknown): void }): void {
  liquid.registerFilter('divided_by', function (this: FilterCall, dividend: unknown, divisor: unknown) {
    const { input, end } = this.token
    const isWhole = ![input.slice(input.lastIndexOf('{', end), end), dividend, divisor].some((it) =>
      /\d\.\d/.test(String(it)),
    )
    const quotient = Number(dividend ?? 0) / Number(divisor)
    return isWhole ? Math.floor(quotient) : quotient
  })
}
