import type { Html } from '../../api/index.ts'
import { fault } from '../../base/errors.ts'
import { escapeHtml, printed } from '../../base/escape.ts'
import { isObject, isPlainObject } from '../../base/values.ts'

class Markup extends String implements Html {
  get html(): string {
    return this.valueOf()
  }
}

/** Marks a text as HTML, so that JSX does not escape it. */
export function raw(html: string | Html | null | undefined): Html {
  return new Markup(printed(html))
}

/** No data can pass for it, while markup from another copy of plainsite, or from behind a stand-in, does. */
export function isHtml(value: unknown): value is Html {
  return value instanceof String && typeof (value as Html).html === 'string'
}

/** Children as HTML. `ofText` makes their text safe where they stand. */
export function htmlOf(child: unknown, ofText = escapeHtml): string {
  if (child === undefined || child === null || typeof child === 'boolean') return ''
  if (!isObject(child)) return ofText(String(child))
  if (isHtml(child)) return child.html
  if (Symbol.iterator in child) return Array.from(child as Iterable<unknown>, (it) => htmlOf(it, ofText)).join('')
  return ofText(textOf(child))
}

/** A value that has a text of its own, as a date or a tag has. */
export function textOf(value: unknown): string {
  if (value instanceof Promise) {
    value.catch(() => {})
    throw fault('This prints a promise.', "Make the page's own function async, and await the value there.")
  }
  if (!isPlainObject(value) || value.toString !== Object.prototype.toString) return printed(value)
  if ('props' in value && 'type' in value) {
    throw fault(
      'This is an element of another JSX library.',
      'Turn it into HTML with that library, or set "jsxImportSource" to "plainsite" in tsconfig.json.',
    )
  }
  throw fault('This prints an object.', 'Print one of its members, or use JSON.stringify.')
}
