// The files that Ruby's Tilt renders, and which of them can do without Ruby.
import { extensionOf, withoutExtension } from '../../base/paths.ts'
import { MARKDOWN } from '../carry.ts'
import { indentedAsEta } from './indented.ts'

export const COMPILED = /\.(s[ac]ss|less|coffee)$/
export const MARKUP = new RegExp(`${MARKDOWN.source}|\\.(textile|creole|wiki|mediawiki|mw|rdoc|liquid)$`, 'i')
export const WITH_RUBY = /\.(erb|rhtml|erubis|haml|slim|str|builder|radius|mab|markaby|nokogiri|yajl)$/

/** Gives the JavaScript for a Ruby expression that a template prints, if it is one that is known. */
export type Translate = (ruby: string) => string | undefined

/**
 * A template under the name and with the text that it has in plainsite. Nothing if it holds any other Ruby. Haml and
 * Slim stay as they are if every line is one that their JavaScript versions read, and otherwise become Eta.
 */
export function withoutRuby(path: string, source: string, own: Translate): { path: string; body: string } | undefined {
  let isPortable = true
  const refuse = (): string => {
    isPortable = false
    return ''
  }
  const translate = (ruby: string): string => (ruby.trim() === 'yield' ? 'body' : (own(ruby.trim()) ?? refuse()))
  const extension = extensionOf(path)
  const isErb = /^(erb|rhtml|erubis)$/.test(extension)
  const portLine = { haml: hamlLine, slim: slimLine }[extension]
  if (portLine && !/[#$]\{/.test(source)) {
    const body = source.replace(/^.+$/gm, (line) => portLine(line, translate) ?? refuse())
    if (isPortable) return { path, body }
    isPortable = true
  }
  if (!isErb && !portLine) return undefined
  const body = portLine
    ? indentedAsEta(source, extension === 'slim', translate)
    : source.replace(/<%(=?)([\s\S]*?)-?%>/g, (_, prints, ruby) => (prints ? `<%~ ${translate(ruby)} %>` : refuse()))
  return isPortable ? { path: `${withoutExtension(path)}.eta`, body } : undefined
}

const HAML_ATTRIBUTE = /\s*(?::?([\w-]+)|['"]([\w-]+)['"])\s*(?:=>|:|=)\s*('[^'\\]*'|"[^"\\]*")\s*,?/g

function hamlLine(line: string, translate: (ruby: string) => string): string | undefined {
  const [, indent = '', tag = '', rest = ''] = /^(\s*)((?:[%.#][\w:-]+)*)(.*)$/.exec(line) ?? []
  if (!tag && /^(-(?!#)|:\w)/.test(rest)) return undefined
  const [written = '', inside = ''] = (tag && /^[{(]([^{}()]*)[})]/.exec(rest)) || []
  const after = rest.slice(written.length)
  if (inside.replace(HAML_ATTRIBUTE, '') || (tag && /^[{([<>]/.test(after))) return undefined
  const pairs = Array.from(
    inside.matchAll(HAML_ATTRIBUTE),
    ([, name, quoted, value]) => `'${name ?? quoted}': ${value}`,
  )
  const content = after.replace(
    /^(!?=|&=|~)(.*)/,
    (_, mark, ruby) => `${mark === '&=' ? '=' : '!='} ${translate(ruby)}`,
  )
  return indent + tag + (pairs.length ? `{ ${pairs.join(', ')} }` : '') + content
}

function slimLine(line: string, translate: (ruby: string) => string): string | undefined {
  if (/^\s*[|/<]/.test(line)) return line
  const [, head = '', rest = ''] = /^(\s*[\w.#-]*(?:\s+[\w-]+=(?:"[^"]*"|'[^']*'))*)(.*)$/.exec(line) ?? []
  if (/^\s*-/.test(line) || /^([^\s=]|\s+(\*|[\w-]+=))/.test(rest)) return undefined
  return head + rest.replace(/^(\s*==?)(.*)/, (_, mark, ruby) => `${mark} ${translate(ruby)}`)
}

/** The output that a template makes: `feed.xml.erb` makes `feed.xml`. Nothing for one that makes a page. */
export function otherOutput(path: string): string | undefined {
  const output = withoutExtension(path)
  return /\.(?!html?$)[a-z]+$/i.test(output) ? output : undefined
}
