import { fault } from '../../base/errors.ts'
import { escapeHtml } from '../../base/escape.ts'
import { isObject, isPlainObject, type PlainObject } from '../../base/values.ts'
import { isHtml, textOf } from './html.ts'

const anyOf = (words: string): RegExp => new RegExp(`^(${words.split(/\s+/).join('|')})$`)

const RENAMED = new Map([
  ['className', 'class'],
  ['class:list', 'class'],
  ['htmlFor', 'for'],
  ['defaultValue', 'value'],
  ['defaultChecked', 'checked'],
])
/** Names that mean something to JSX, and are not written. */
const UNWRITTEN = anyOf('children key ref dangerouslySetInnerHTML set:html set:text is:inline suppress\\w+Warning')
/** React's spellings of HTML's names. A name in no list keeps its case, as `viewBox` and `isPermaLink` must. */
const LOWER_CASE =
  anyOf(`on[A-Z]\\w+ accessKey allowFullScreen auto(Capitalize|Complete|Focus|Play) cell(Padding|Spacing)
  charSet (col|row)Span contentEditable crossOrigin dateTime encType enterKeyHint fetchPriority form[A-Z]\\w+ frameBorder
  hrefLang image(Sizes|SrcSet) inputMode item[A-Z]\\w+ (max|min)Length no(Module|Validate) playsInline popoverTarget\\w*
  readOnly referrerPolicy spellCheck src(Doc|Lang|Set) tabIndex useMap`)
const HYPHENATED = anyOf(`acceptCharset httpEquiv (fill|flood|font|stop|stroke|color)[A-Z]\\w+ clip(Path|Rule)
  marker(Start|Mid|End) text(Anchor|Decoration) \\w+(Baseline|Rendering|Spacing) baselineShift paintOrder pointerEvents
  transformOrigin vectorEffect writingMode`)
/** Here `false` is a value, and not the absence of one. */
const SPELLS_BOOLEANS = anyOf('(aria|data)-.+ contenteditable draggable spellcheck focusable')
/** A number is in pixels, unless the property is one of these. */
const UNITLESS = anyOf(`--.+ animation-iteration-count aspect-ratio border-image-(outset|slice|width) column(s|-count)
  flex(-grow|-shrink)? font-weight grid-(area|(row|column)(-start|-end)?) (-webkit-)?line-clamp line-height (.+-)?opacity
  order orphans scale stroke-.+ tab-size widows z-index zoom`)

const hyphenated = (name: string): string => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)
const isAbsent = (value: unknown): boolean => value === undefined || value === null || value === false

/** The attributes of an element, each after a space. */
export function attributesOf(props: PlainObject): string {
  const values = new Map<string, unknown>()
  for (const [written, value] of Object.entries(props)) {
    if (UNWRITTEN.test(written)) continue
    const name = nameInHtml(written)
    values.set(name, name === 'class' ? classesOf([values.get(name), value]) || undefined : value)
  }
  return Array.from(values, ([name, value]) => attribute(name, value)).join('')
}

function nameInHtml(name: string): string {
  if (/^[a-z-]+$/.test(name)) return name
  if (!/^[^\s"'<>/=&\p{Cc}]+$/u.test(name))
    throw fault(
      `${JSON.stringify(name)} cannot be the name of an attribute.`,
      'Check what is spread into this element.',
    )
  if (LOWER_CASE.test(name)) return name.toLowerCase()
  if (HYPHENATED.test(name)) return hyphenated(name)
  return RENAMED.get(name) ?? name.replace(/^(xlink|xmlns|xml)([A-Z]\w+)/, (_, a, b) => `${a}:${b.toLowerCase()}`)
}

function attribute(name: string, value: unknown): string {
  if (typeof value === 'boolean' && SPELLS_BOOLEANS.test(name)) return ` ${name}="${value}"`
  if (isAbsent(value)) return ''
  if (typeof value === 'function' && name.startsWith('on')) {
    throw fault(
      `The page is static, so ${name} cannot be a function.`,
      'Write the code as text, or put it in a script under assets/.',
    )
  }
  const text = value === true ? '' : name === 'style' && isPlainObject(value) ? styleOf(value) : textOf(value)
  return name === 'style' && !text ? '' : ` ${name}="${escapeHtml(text)}"`
}

function classesOf(value: unknown): string {
  if (!isObject(value) || isHtml(value)) return value && value !== true ? String(value) : ''
  if (isPlainObject(value)) return classesOf(Object.keys(value).filter((name) => value[name]))
  return Array.isArray(value) ? value.map(classesOf).filter(Boolean).join(' ') : textOf(value)
}

function styleOf(style: PlainObject): string {
  return Object.entries(style)
    .filter(([, value]) => !isAbsent(value) && value !== '')
    .map(([written, value]) => {
      const name = written.startsWith('--') ? written : hyphenated(written).replace(/^ms-/, '-ms-')
      return `${name}:${textOf(value)}${typeof value === 'number' && value !== 0 && !UNITLESS.test(name) ? 'px' : ''}`
    })
    .join(';')
}
