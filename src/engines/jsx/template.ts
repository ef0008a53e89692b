import type { EngineContext, EngineFile } from '../../api/index.ts'
import { fault } from '../../base/errors.ts'
import type { PlainObject } from '../../base/values.ts'
import { type Callable, HTML_HELPERS, isHtmlMember, isHtmlName } from '../names.ts'
import { LOCALS } from '../observed.ts'
import { htmlOf, isHtml, raw } from './html.ts'
import { PAGE_NAMES } from './runtime.ts'

/** What a component is handed beside its attributes. */
const ENCLOSED = /^(args|body|rawBody|item)$/
const MAKES_NO_MARKUP = /\.(json|txt|css|csv|webmanifest|md)\.[jt]sx$/

/** The page's names as a JSX template's props. Those that hold HTML are marked so. */
export function propsOf(context: EngineContext): object {
  const locals = context.lookup(LOCALS) as PlainObject[]
  const get = (_: unknown, name: string | symbol): unknown => {
    if (typeof name === 'symbol') return name === PAGE_NAMES ? props : undefined
    if (name === 'children' && !holderOf(name) && holderOf('body')) return get(_, 'body')
    const value = context.lookup(name)
    if (typeof value === 'function') return withHtml(value as Callable, HTML_HELPERS.has(name))
    if (typeof value !== 'string') return value
    // An attribute that happens to be called `content` is text.
    const holder = name === 'body' || name === 'titleHtml' ? undefined : holderOf(name)
    return (holder ? isHtmlMember(holder, name) : isHtmlName(name, value, context)) ? marked(value) : value
  }
  const holderOf = (name: string): PlainObject | undefined => locals.find((it) => Object.hasOwn(it, name))
  const ownKeys = (): (string | symbol)[] => [
    ...new Set(locals.flatMap(Object.keys).filter((name) => !ENCLOSED.test(name))),
    PAGE_NAMES,
  ]
  const props: object = new Proxy(
    {},
    {
      get,
      has: (_, name) => get(_, name) !== undefined,
      ownKeys,
      getOwnPropertyDescriptor: (_, name) =>
        ownKeys().includes(name) ? { enumerable: true, configurable: true, get: () => get(_, name) } : undefined,
    },
  )
  return props
}

/** An empty text stays one, so that `body && …` works. */
const marked = (html: unknown): unknown => (html && typeof html === 'string' ? raw(html) : html)

/** Helpers are written for every language, so they take strings. */
function withHtml(helper: Callable, givesHtml: boolean): Callable {
  return new Proxy(helper, {
    apply(_, __, args: unknown[]) {
      const result = helper(...args.map((it) => (isHtml(it) ? it.html : it)))
      return givesHtml ? marked(result) : result
    },
  })
}

/**
 * What a JSX template returned, as its output. Nothing if it is data, or text that is the template's own affair: it
 * makes no markup, or `writesOwnHtml` with another library or with strings.
 */
export function outputOf(result: unknown, file: EngineFile, writesOwnHtml: boolean): string | undefined {
  if (!isHtml(result) && (MAKES_NO_MARKUP.test(file.path) || (writesOwnHtml && typeof result === 'string')))
    return undefined
  if (result === undefined) {
    throw fault('This template gave nothing.', 'Export a default function that returns JSX, or null for no output.')
  }
  return withDoctype(htmlOf(result))
}

/** JSX has no way to write a doctype. */
export function withDoctype(html: string): string {
  return html.replace(/^(&lt;!doctype html&gt;\s*)?(?=<html[\s>])/i, '<!doctype html>\n')
}
