// Slim and Haml, written out as Eta. That needs neither Ruby nor a library that knows every part of those languages.
import { escapeHtml } from '../../base/escape.ts'
import { literal } from '../code.ts'

/** Gives the JavaScript for some Ruby. It notes what it cannot translate, such as the empty text. */
type Translate = (ruby: string) => string

interface Line {
  text: string
  /** The lines that are indented under it. */
  nested: string[]
}

type Attributes = [name: string, value: string | boolean][]

const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/
const VALUE = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(?:true|false|nil|\d+(?:\.\d+)?|:\w+)(?![\w.])/.source
const PAIR = new RegExp(`^\\s*([\\w:@.-]+)\\s*==?\\s*(${VALUE})`)
const HASH_KEY = /^[\s,]*(?::?([\w-]+)|:?["']([^"']+)["'])\s*(?:=>|:)\s*/
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' }

function linesIn(all: string[]): Line[] {
  const lines: Line[] = []
  let level = 0
  for (const text of all) {
    const indent = text.search(/\S/)
    const last = lines.at(-1)
    if (last && (indent < 0 || indent > level)) last.nested.push(text)
    else if (indent >= 0) {
      lines.push({ text: text.trim(), nested: [] })
      level = indent
    }
  }
  return lines
}

function unindented(lines: string[]): string {
  const indent = Math.min(...lines.filter((it) => it.trim()).map((it) => it.search(/\S/)))
  return lines
    .map((it) => it.slice(indent))
    .join('\n')
    .trimEnd()
}

export function indentedAsEta(source: string, isSlim: boolean, translate: Translate): string {
  const printed = (ruby: string, isEscaped = false): string =>
    `<%${isEscaped && ruby.trim() !== 'yield' ? '=' : '~'} ${translate(ruby)} %>`
  const text = (written: string, spell = (it: string): string => it): string =>
    written
      .split(/(?<!\\)#\{(.*?)\}/)
      .map((part, at) =>
        at % 2 ? printed(part, isSlim) : spell(part.replaceAll('\\#{', '#{')).replaceAll('<%', "<%~ '<' %>%"),
      )
      .join('')
  const all = (lines: string[]): string =>
    linesIn(lines)
      .map(isSlim ? slim : haml)
      .filter(Boolean)
      .join('\n')
  const withNested = (first: string, nested: string[]): string => [first, unindented(nested)].filter(Boolean).join('\n')

  function embedded(language: string, body: string): string {
    if (language === 'javascript') return `<script>\n${text(body)}\n</script>`
    if (language === 'css') return `<style>\n${text(body)}\n</style>`
    if (/^(plain|preserve|escaped)$/.test(language)) return text(body, language === 'escaped' ? escapeHtml : undefined)
    if (language !== 'markdown' || /(?<!\\)#\{/.test(body)) return translate('')
    return `<%~ markdown(${literal(body).replaceAll('%', '\\x25')}) %>`
  }

  function element(head: string, given: Attributes, inner: string): string {
    const name = /^%?([\w:-]*)/.exec(head)?.[1] || 'div'
    const short = Array.from(head.matchAll(/([.#])([\w-]+)/g), ([, mark, it = '']): Attributes[0] => [
      mark === '#' ? 'id' : 'class',
      it,
    ])
    const values = new Map<string, string | boolean>()
    for (const [key, value] of [...short, ...given])
      values.set(key, key === 'class' && values.has(key) ? `${values.get(key)} ${value}` : value)
    const attributes = [...values].map(([key, it]) =>
      typeof it === 'string' ? ` ${key}="${text(it, escapeHtml)}"` : it ? ` ${key}` : '',
    )
    return `<${name}${attributes.join('')}>${inner}${VOID.test(name) ? '' : `</${name}>`}`
  }

  /** Reads attributes from the start of a line, which may go on in the nested ones. */
  function attributesOf(start: string, nested: string[]): [Attributes, rest: string] {
    const found: Attributes = []
    let rest = start
    const take = (pattern: RegExp): RegExpExecArray | null => {
      const match = pattern.exec(rest)
      rest = rest.slice(match?.[0].length)
      return match
    }
    const add = (name: string, value: string): void => {
      const isWord = /^(true|false|nil)$/.test(value)
      found.push([name, isWord ? value === 'true' : value.replace(/^["':]|["']$/g, '').replace(/\\(["'\\])/g, '$1')])
    }
    const enclosed = (closer: string, prefix: string): void => {
      for (rest = rest.slice(1); !take(new RegExp(`^[\\s,]*\\${closer}`)); ) {
        const isHash = closer === '}' && !isSlim
        const [, name, other] =
          take(isHash ? HASH_KEY : PAIR) ?? (isHash ? null : take(/^\s*([\w:@.-]+)(?=[\s)\]}]|$)/)) ?? []
        const key = prefix + (name ?? other)
        const value = isHash ? take(new RegExp(`^(?:${VALUE})`))?.[0] : (other ?? 'true')
        if ((name ?? other) && value) add(key, value)
        else if ((name ?? other) && rest.startsWith('{')) enclosed('}', `${key}-`)
        else if (/^[\s,]*$/.test(rest) && nested.length) rest = nested.shift() ?? ''
        else {
          rest = translate('')
          return
        }
      }
    }
    while (CLOSERS[rest.charAt(0)] && (isSlim || rest[0] !== '[')) enclosed(CLOSERS[rest.charAt(0)] as string, '')
    for (let pair = isSlim && take(PAIR); pair; pair = take(PAIR)) add(pair[1] ?? '', pair[2] ?? '')
    if (isSlim ? /^\s+(\*\S|[\w-]+=)/.test(rest) : rest.startsWith('[')) translate('')
    return [found, rest]
  }

  function slim({ text: line, nested }: Line): string {
    if (line.startsWith('/!')) return `<!--${text(withNested(line.slice(2), nested))}-->`
    if (line.startsWith('/[')) return `<!--${line.slice(1)}>${all(nested)}<![endif]-->`
    if (line.startsWith('/')) return ''
    if (/^[|']/.test(line)) return text(withNested(line.slice(1).trim(), nested))
    if (line.startsWith('<')) return [text(line), all(nested)].join('\n').trimEnd()
    if (/^doctype\b/.test(line))
      return line.includes('xml') ? '<?xml version="1.0" encoding="utf-8" ?>' : '<!DOCTYPE html>'
    const [, language, code = ''] =
      /^(javascript|css|markdown|ruby|s[ac]ss|less|coffee|textile|erb):\s*(.*)/.exec(line) ?? []
    if (language) return embedded(language, withNested(code, nested))
    const [whole = '', head = ''] = /^((?:\w(?:[\w:-]*\w)?)?(?:[.#][\w-]+)*)[<>']*/.exec(line) ?? []
    const [attributes, rest] = head ? attributesOf(line.slice(whole.length), nested) : [[], line]
    const [, mark, ruby = ''] = /^\s*(==?|:|\/)[<>']*\s*(.*)/.exec(rest) ?? []
    if (mark?.startsWith('=') && all(nested)) translate('')
    if (!head) return mark?.startsWith('=') ? printed(ruby, mark === '=') : translate('')
    if (mark === ':') return element(head, attributes, slim({ text: ruby, nested }))
    if (mark) return element(head, attributes, mark === '/' ? '' : printed(ruby, mark === '='))
    return element(head, attributes, rest.trim() ? text(withNested(rest.trim(), nested)) : all(nested))
  }

  function haml({ text: line, nested }: Line): string {
    if (line.startsWith('-#')) return ''
    if (line.startsWith('-')) return translate('')
    if (line.startsWith('!!!')) return /xml/i.test(line) ? '<?xml version="1.0" encoding="utf-8" ?>' : '<!DOCTYPE html>'
    if (line.startsWith('/[')) return `<!--${line.slice(1)}>${all(nested)}<![endif]-->`
    if (line.startsWith('/')) return `<!--${text(line.slice(1))}${all(nested)} -->`
    if (/^:\w+$/.test(line)) return embedded(line.slice(1), unindented(nested))
    const head = /^(?:%[\w:-]+)?(?:[.#][\w-]+)*/.exec(line)?.[0] ?? ''
    const [attributes, rest] = head ? attributesOf(line.slice(head.length), nested) : [[], line]
    const content = head ? rest.replace(/^[<>]*\/?/, '') : rest
    const [, mark, ruby = ''] = /^([!&]?=|~)(.*)/.exec(content) ?? []
    if (mark && all(nested)) translate('')
    const inner = mark ? printed(ruby, mark === '&=') : text(content.replace(/^\\/, '').trim()) + all(nested)
    return head ? element(head, attributes, inner) : inner
  }

  return `${all(source.split('\n'))}\n`
}
