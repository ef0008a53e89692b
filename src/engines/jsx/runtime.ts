// `plainsite/jsx-runtime`. An element becomes HTML as soon as it is made, so a fault's stack holds the template's line.
import type { Html } from '../../api/index.ts'
import { fault } from '../../base/errors.ts'
import type { PlainObject } from '../../base/values.ts'
import { attributesOf } from './attributes.ts'
import { htmlOf, raw } from './html.ts'

/** Spreading a page's names copies only this key, which leads back to them. To copy each would be to read them all. */
export const PAGE_NAMES = Symbol.for('plainsite.names')

type Props = PlainObject & { [PAGE_NAMES]?: PlainObject }

const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/

export function jsx(type: unknown, props: Props): Html {
  if (typeof type === 'function') return raw(htmlOf(type(withPageNames(props))))
  if (typeof type !== 'string' || !/^\p{L}[\p{L}\p{N}_.:-]*$/u.test(type)) {
    throw fault(
      `${typeof type === 'string' ? JSON.stringify(type) : `This ${typeof type} value`} is neither a tag nor a component.`,
      'Check the import: a default export is imported without braces, and a named one with them.',
    )
  }
  if (type === 'textarea') {
    const { value, defaultValue, ...others } = props
    return raw(`<${type}${attributesOf(others)}>${htmlOf(value ?? defaultValue ?? props.children)}</${type}>`)
  }
  const inside = insideOf(type, props)
  const start = `<${type}${attributesOf(props)}`
  // In a feed, `<link>` has text.
  return raw(!inside && VOID.test(type) ? `${start}/>` : `${start}>${inside}</${type}>`)
}

export { jsx as jsxDEV, jsx as jsxs }

/** Joins its children, with no element around them. */
export function Fragment(props: { children?: unknown }): Html {
  return raw(insideOf('', props))
}

/** What compiled JSX calls, where tsconfig.json does not ask for `jsx`. */
export function createElement(type: unknown, props: object | null, ...children: unknown[]): Html {
  const { key: _, ...given } = (props ?? {}) as Props
  return jsx(type, children.length ? { ...given, children: children.length > 1 ? children : children[0] } : given)
}

function withPageNames(props: Props): Props {
  const names = props[PAGE_NAMES]
  return names ? new Proxy(props, { get: (_, name) => Reflect.get(name in props ? props : names, name) }) : props
}

function insideOf(tag: string, props: Props): string {
  const html = (props.dangerouslySetInnerHTML as PlainObject | undefined)?.__html ?? props['set:html']
  if (html !== undefined) return htmlOf(html, String)
  const children = props['set:text'] ?? props.children
  if (tag !== 'script' && tag !== 'style') return htmlOf(children)
  // Browsers decode no entities here, so the code is only kept from ending its element.
  const code = htmlOf(children, String).replace(/<(?=\/(script|style))/gi, '<\\')
  return tag === 'script' ? code.replaceAll('<!--', '\\u003C!--') : code
}
