// Prints the tree with the ids and classes that a Jekyll site's stylesheets and scripts expect.
import { copyAttributes } from './attributes.ts'
import { VOID } from './html.ts'
import { readSpans } from './spans.ts'
import { type Definitions, element, isElement, type Node, node } from './tree.ts'

const CONTAINER = /^(blockquote|[uod]l|table|thead|tbody|tfoot|tr)$/
const LINE = /^(li|d[dt]|t[dh]|thead|tbody|tfoot|tr)$/
const CONTENTS = '\ue012'
const NOTES = '\ue013'
const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;' }

const escaping = (marks: RegExp) => (text: string) => text.replace(marks, (it) => ENTITIES[it] ?? it)
const escapeAll = escaping(/[<>&]/g)
const escapeText = escaping(/[<>]|&(?!#?\w+;)/g)
const escapeValue = escaping(/[<>"]|&(?!#?\w+;)/g)

const printAttributes = (attributes: Map<string, string>) =>
  Array.from(attributes, ([name, value]) => (name === 'id' && !value ? '' : ` ${name}="${escapeValue(value)}"`)).join(
    '',
  )

const plainText = ({ kind, text, children }: Node): string =>
  /^(text|code|math)$/.test(kind) ? text.replace(/&#?\w+;/g, '') : children.map(plainText).join('')

/** For a table of contents, whose entries are links themselves. */
const withoutLinks = (nodes: Node[]): Node[] =>
  nodes.flatMap((it) => {
    const children = withoutLinks(it.children)
    return it.kind === 'note' ? [] : isElement(it, 'a') ? children : { ...it, children }
  })

export interface CodeHandling {
  /** Gives what stands for a highlighted block. */
  highlight(code: string, language: string): string
  /** Gives code back as it was written. */
  restore(code: string): string
}

export class Printer {
  readonly #definitions: Definitions
  readonly #code: CodeHandling
  readonly #headings: Node[] = []
  readonly #idCounts = new Map<string, number>()
  /** How often each note is referred to, in order of first mention. */
  readonly #mentions = new Map<string, number>()
  #contents: Node | undefined
  #hasPlaceForNotes = false

  constructor(definitions: Definitions, code: CodeHandling) {
    this.#definitions = definitions
    this.#code = code
  }

  document(root: Node): string {
    const body = this.#inner(root)
    const notes = this.#notes()
    return (this.#hasPlaceForNotes ? body : body + NOTES)
      .replace(NOTES, () => notes)
      .replace(CONTENTS, () => this.#toc())
  }

  #inner(parent: Node): string {
    parent.children = parent.children.flatMap((it) =>
      it.kind === 'source' ? readSpans(it.text, this.#definitions) : it,
    )
    return parent.children
      .map((it, at) => this.#print(it) + (it.isBare && parent.children[at + 1] ? '\n' : ''))
      .join('')
  }

  #print(it: Node): string {
    for (const word of it.words.slice()) copyAttributes(this.#definitions.attributeLists.get(word) ?? element(''), it)
    const end = it.isBlock || (it.kind === 'element' && LINE.test(it.name)) ? '\n' : ''
    if (it.kind === 'marker') return ''
    if (it.kind === 'blank') return '\n'
    if (it.kind === 'verbatim') return it.text + end
    if (it.kind === 'text') return it.name ? escapeText(it.text) : this.#prose(it.text)
    if (it.kind === 'note') return this.#mention(it.name)
    if (it.kind === 'code') return this.#printCode(it) + end
    if (it.kind === 'math') return (it.isBlock ? `\\[${escapeAll(it.text)}\\]` : `\\(${escapeAll(it.text)}\\)`) + end
    if (it.kind === 'element' && /^[uo]l$/.test(it.name)) {
      if (it.words.includes('toc') && !this.#contents) {
        this.#contents = it
        return CONTENTS
      }
      if (it.words.includes('footnotes') && !this.#hasPlaceForNotes) {
        this.#hasPlaceForNotes = true
        return NOTES
      }
    }
    const inner = this.#inner(it)
    if (it.isBare) return inner
    if (it.kind === 'element' && /^h\d$/.test(it.name)) this.#identify(it)
    const opening = `<${it.name}${printAttributes(it.attributes)}`
    const start = it.kind === 'element' && CONTAINER.test(it.name) ? '\n' : ''
    return (VOID.has(it.name) ? `${opening} />` : `${opening}>${start}${inner}</${it.name}>`) + end
  }

  #prose(text: string): string {
    const { abbreviations, options } = this.#definitions
    const names = [...abbreviations.keys()]
      .sort((a, b) => b.length - a.length)
      .map((it) => it.replace(/[^\w\s]/g, '\\$&'))
    const parts = names.length ? text.split(new RegExp(`(?<!\\w)(${names.join('|')})(?!\\w)`)) : [text]
    const printed = parts.map((part, at) => {
      const title = abbreviations.get(part)
      return at % 2
        ? `<abbr${title ? ` title="${escapeValue(title)}"` : ''}>${escapeText(part)}</abbr>`
        : escapeText(part)
    })
    return options.hardWrap ? printed.join('').replaceAll('\n', '<br />\n') : printed.join('')
  }

  #printCode({ name, text, attributes, isBlock }: Node): string {
    const code = this.#code.restore(text)
    const classes = attributes.get('class') ?? ''
    const language = name || (/\blanguage-(\S+)/.exec(classes)?.[1] ?? 'plaintext')
    // Scripts that draw diagrams look for this form.
    if (language === 'mermaid') return `<pre><code class="language-mermaid">${escapeAll(code)}</code></pre>`
    const all = [`language-${language}`, classes.replace(/\blanguage-\S+/, '').trim(), 'highlighter-rouge']
    const printed = printAttributes(new Map(attributes).set('class', all.filter(Boolean).join(' ')))
    if (!isBlock) return `<code${printed}>${escapeAll(code)}</code>`
    return `<div${printed}><div class="highlight">${this.#code.highlight(code.replace(/\n$/, ''), language)}</div></div>`
  }

  #identify(heading: Node): void {
    const { autoIds, isGithub, tocLevels } = this.#definitions.options
    if (autoIds && !heading.attributes.has('id')) {
      const text = plainText(heading).toLowerCase()
      const kept = isGithub
        ? text.replace(/[^\p{Alpha}\p{M}\p{Nd}\p{Pc}\t -]/gu, '')
        : text.replace(/^[^a-z]+|[^a-z\d -]/g, '') || 'section'
      const id = kept.replace(/[\t ]/g, '-')
      const count = this.#idCounts.get(id) ?? 0
      this.#idCounts.set(id, count + 1)
      heading.attributes.set('id', count ? `${id}-${count}` : id)
    }
    const isListed =
      tocLevels.includes(Number(heading.name[1])) && !/\bno_toc\b/.test(heading.attributes.get('class') ?? '')
    if (isListed && heading.attributes.has('id')) this.#headings.push(heading)
  }

  #toc(): string {
    const { name, attributes } = this.#contents as Node
    const top = {
      ...element(name),
      attributes: new Map([...attributes, ['id', attributes.get('id') ?? 'markdown-toc']]),
    }
    const open: { level: string; item: Node }[] = []
    for (const heading of this.#headings) {
      const link = element('a', withoutLinks(heading.children))
      const id = heading.attributes.get('id')
      link.attributes.set('href', `#${id}`).set('id', `${top.attributes.get('id')}-${id}`)
      while ((open.at(-1)?.level ?? '') >= heading.name) open.pop()
      const siblings = open.at(-1)?.item.children
      if (siblings?.length === 1) siblings.push(element(name))
      const item = element('li', [link])
      const list = siblings?.[1] ?? top
      list.children.push(item)
      open.push({ level: heading.name, item })
    }
    return top.children.length ? `${this.#print(top)}\n` : ''
  }

  #mention(name: string): string {
    const earlier = this.#mentions.get(name) ?? 0
    this.#mentions.set(name, earlier + 1)
    const number = [...this.#mentions.keys()].indexOf(name) + this.#definitions.options.firstFootnote
    const link = `<a href="#fn:${name}" class="footnote" rel="footnote">${number}</a>`
    return `<sup id="fnref:${name}${earlier ? `:${earlier}` : ''}" role="doc-noteref">${link}</sup>`
  }

  #notes(): string {
    const { notes, options } = this.#definitions
    let items = ''
    // A note may mention another, which then joins this loop.
    for (const [name, count] of this.#mentions) {
      const note = notes.get(name) as Node
      const links = Array.from({ length: options.footnoteBacklink ? count : 0 }, (_, at) => {
        const [id, number] = at ? [`${name}:${at}`, `<sup>${at + 1}</sup>`] : [name, '']
        return `<a href="#fnref:${id}" class="reversefootnote" role="doc-backlink">${escapeText(options.footnoteBacklink)}${number}</a>`
      })
      const last = note.children.findLast((it) => it.kind !== 'marker')
      if (isElement(last, 'p')) last.children.push(node('verbatim', '', ['', ...links].join('\u00a0')))
      else note.children.push(element('p', [node('verbatim', '', links.join('\u00a0'))]))
      note.attributes.set('id', `fn:${name}`).set('role', 'doc-endnote')
      items += this.#print(note)
    }
    const start = options.firstFootnote === 1 ? '' : ` start="${options.firstFootnote}"`
    return items && `<div class="footnotes" role="doc-endnotes">\n<ol${start}>\n${items}</ol>\n</div>\n`
  }
}
