// What the readers of kramdown's syntax share: the tree that they fill, and a cursor over the text.

export interface Options {
  /** GitHub's dialect, which is Jekyll's default. */
  isGithub: boolean
  hardWrap: boolean
  autoIds: boolean
  parseBlockHtml: boolean
  parseSpanHtml: boolean
  tocLevels: number[]
  firstFootnote: number
  footnoteBacklink: string
  /** Opening and closing single quotes, then double ones. */
  quotes: string[]
}

export interface Node {
  /**
   * `source` is text whose spans are not read yet, `verbatim` is printed as it is, `tag` is an element that the author
   * wrote as HTML, and `marker` is a definition or the like, which prints nothing.
   */
  kind: 'element' | 'tag' | 'source' | 'text' | 'verbatim' | 'code' | 'math' | 'note' | 'blank' | 'marker'
  name: string
  text: string
  attributes: Map<string, string>
  /** The bare words of its attribute lists, such as `toc`. */
  words: string[]
  children: Node[]
  /** An element that prints only its children, as the paragraph of a tight list does. */
  isBare?: boolean
  isBlock?: boolean
}

export const node = (kind: Node['kind'], name = '', text = '', children: Node[] = []): Node => ({
  kind,
  name,
  text,
  attributes: new Map(),
  words: [],
  children,
})
export const element = (name: string, children: Node[] = []) => node('element', name, '', children)
export const withSource = (name: string, text: string) => element(name, [node('source', '', text)])
export const isElement = (it: Node | undefined, name: string): it is Node & { kind: 'element' } =>
  it?.kind === 'element' && it.name === name

/** What a text defines, wherever in it. */
export class Definitions {
  readonly options: Options
  readonly links = new Map<string, { url: string; title: string | undefined; marker: Node }>()
  readonly notes = new Map<string, Node>()
  readonly abbreviations = new Map<string, string>()
  readonly attributeLists = new Map<string, Node>()

  constructor(options: Options) {
    this.options = { ...options }
  }
}

export class Cursor {
  readonly text: string
  at = 0

  constructor(text: string) {
    this.text = text
  }

  get isDone(): boolean {
    return this.at >= this.text.length
  }

  /** A sticky pattern matches here, and a global one anywhere ahead. */
  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at
    return pattern.exec(this.text)
  }

  take(pattern: RegExp): RegExpExecArray | null {
    const match = this.peek(pattern)
    if (match) this.at = match.index + match[0].length
    return match
  }

  /** Moves to a position, and gives what was passed. */
  upTo(end = this.text.length): string {
    const passed = this.text.slice(this.at, end)
    this.at = end
    return passed
  }

  line(): string {
    return this.upTo(this.text.indexOf('\n', this.at) + 1 || undefined)
  }
}

/** A pattern that matches at a cursor. Its parts are written one after another. */
export const here = (...parts: (string | RegExp)[]) =>
  new RegExp(parts.map((it) => (typeof it === 'string' ? it : `(?:${it.source})`)).join(''), 'uy')
export const anyOf = (...patterns: RegExp[]) => here(patterns.map((it) => it.source).join('|'))

/** Unlike `trim`, these leave no-break and ideographic spaces. */
export const stripEnd = (text: string) => text.replace(/(?<![ \t\n])[ \t\n]+$/, '')
export const strip = (text: string) => stripEnd(text.replace(/^[ \t\n]+/, ''))

export const linkKey = (label: string) => label.replace(/[ \t\n]+/g, ' ').toLowerCase()
