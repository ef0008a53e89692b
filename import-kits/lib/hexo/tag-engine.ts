// Finds the {% tags %} in a post, and puts in their place what each gives.
import { type Engine, escapeHtml, type Post, type Site } from 'plainsite'
import { verbatim, withoutIndent } from './markdown.ts'

export interface Call {
  /** The arguments, without their quotes. */
  args: string[]
  /** The same, as they were written. */
  markup: string
  /** What stands before the end tag, as written. */
  raw: string
  /** The same, with the tags in it done. */
  body(): string
  /** Marks HTML as finished, so that Markdown leaves it alone. */
  html(text: string): string
  post: Post
  site: Site
}

/** Gives Markdown. */
export type Tag = (call: Call) => string

const TAG = /\{%-?\s*([a-z_][\w-]*)((?:(?!\{%)[\s\S])*?)-?%\}|\{#\s[\s\S]*?#\}/gi
/** Nothing in these is a tag, so the first end tag closes them. */
const LITERAL = /^(raw|verbatim|code|codeblock)$/

/** Stands in for a tag that nothing defines. */
const showContent: Tag = ({ args, raw, body, html }) => {
  if (raw) return `\n${body()}\n`
  const linked = (arg: string): string => (/^https?:\/\//.test(arg) ? `<a href="${arg}">${arg}</a>` : arg)
  return html(args.map((arg) => linked(escapeHtml(arg))).join(' '))
}

function endOf(text: string, name: string, from: number): RegExpExecArray | undefined {
  const marks = new RegExp(`\\{%-?\\s*(end)?${name}(?![\\w-])[\\s\\S]*?%\\}`, 'g')
  marks.lastIndex = from
  let depth = 1
  for (const mark of text.matchAll(marks)) {
    depth += mark[1] ? -1 : LITERAL.test(name) ? 0 : 1
    if (depth === 0) return mark
  }
  return undefined
}

function expand(text: string, tags: Record<string, Tag>, shared: Pick<Call, 'html' | 'post' | 'site'>): string {
  const finder = new RegExp(TAG)
  let result = ''
  let copied = 0
  for (let match = finder.exec(text); match; match = finder.exec(text)) {
    const [, name, written = ''] = match
    result += text.slice(copied, match.index)
    copied = finder.lastIndex
    if (!name) continue
    const end = endOf(text, name, copied)
    const raw = end ? text.slice(copied, end.index) : ''
    if (end) copied = finder.lastIndex = end.index + end[0].length
    const markup = written.trim()
    const tag = (Object.hasOwn(tags, name) && tags[name]) || showContent
    const output = tag({
      ...shared,
      args: (markup.match(/"[^"]*"|'[^']*'|\S+/g) ?? []).map((arg) => arg.replace(/^(["'])(.*)\1$/s, '$2')),
      markup,
      raw,
      body: () => expand(withoutIndent(raw).trim(), tags, shared),
    })
    // In a list item, each line that the tag gives stays in the item.
    const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', match.index) + 1))?.[0]
    result += /^(raw|verbatim)$/.test(name) ? output : output.replaceAll('\n', `\n${indent}`)
  }
  return result + text.slice(copied)
}

export function tagEngine(tags: Record<string, Tag>): Engine {
  return {
    kind: 'template',
    tracked: true,
    compile: (source, file) => (context) => {
      if (!/\{[%#]/.test(source)) return source
      const [post, site] = [context.lookup('item') as Post, context.lookup('site') as Site]
      if (post.meta.disableNunjucks === true) return source
      return expand(source, tags, { post, site, html: /\.html?$/.test(file.path) ? String : verbatim })
    },
  }
}
