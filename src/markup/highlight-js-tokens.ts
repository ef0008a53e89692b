import { decodeEntities } from './entities.ts'

const TAG = /<span class="(?:hljs-)?([^"]*)">|<\/span>/

/**
 * What highlight.js found in some code. With its private `__emitter` option it fills this in, and so need not write
 * HTML for us to read again.
 */
export class Tokens {
  /** A text, the start of a scope, or with `null` its end. No two texts are next to each other. */
  readonly parts: (string | { scope: string } | null)[] = []
  #depth = 0

  static fromHtml(html: string): Tokens {
    const tokens = new Tokens()
    for (const [index, part] of html.replaceAll('&#x27;', "'").split(TAG).entries()) {
      if (index % 2 === 0) tokens.addText(decodeEntities(part))
      else if (part === undefined) tokens.endScope()
      else tokens.startScope(part.split(' ', 1)[0] as string)
    }
    return tokens
  }

  addText(text: string): void {
    const last = this.parts.length - 1
    if (last >= 0 && typeof this.parts[last] === 'string') this.parts[last] += text
    else if (text) this.parts.push(text)
  }

  startScope(scope: string): void {
    this.#depth++
    // Of `title.function`, only the first word counts.
    this.parts.push({ scope: scope.includes('.') ? scope.slice(0, scope.indexOf('.')) : scope })
  }

  endScope(): void {
    if (this.#depth === 0) return
    this.#depth--
    this.parts.push(null)
  }

  // The library still uses these older names too.
  readonly openNode = this.startScope
  readonly closeNode = this.endScope

  __addSublanguage(inner: Tokens, name: string | undefined): void {
    inner.finalize()
    if (name) this.startScope(`language-${name}`)
    for (const part of inner.parts) typeof part === 'string' ? this.addText(part) : this.parts.push(part)
    if (name) this.endScope()
  }

  finalize(): void {
    while (this.#depth > 0) this.endScope()
  }

  /** This becomes the result's `value`. */
  toHTML(): Tokens {
    return this
  }
}
