// Compiling a grammar's expressions costs far more than running them, and most never match. So a line is read from left
// to right, and an expression is compiled only when it could match at a place that is reached.
import { narrowed } from '../../base/values.ts'
import { END, NOT_ASCII, type Pattern } from './format.ts'
import { compile, type Span, search } from './oniguruma.ts'

const UNMATCHED: Span = { start: 2 ** 30, end: 2 ** 30, length: 0 }
const NEVER = '(?!)'
const ONLY_ASCII = /^[\0-\x7f]*$/

export class Line {
  readonly content: string
  readonly isAscii: boolean
  #upperCase: string | undefined

  constructor(content: string) {
    this.isAscii = ONLY_ASCII.test(content)
    this.content = narrowed(content)
  }

  meets(needs: Pattern['needs']): boolean {
    this.#upperCase ??= this.isAscii ? this.content.toUpperCase() : this.content.toLowerCase().toUpperCase()
    for (const texts of needs) {
      let at = 0
      while (at < texts.length && !this.#upperCase.includes(texts[at] as string)) at++
      if (at === texts.length) return false
    }
    return true
  }
}

/** One expression. JavaScript runs it wherever that is known to give what Oniguruma would, since it is much faster. */
export class Matcher {
  readonly #pattern: Pattern
  /** Which of `\A` and `\G` may match. */
  readonly #anchors: string
  readonly dependsOnStart: boolean
  #script: RegExp | undefined
  #scriptAtStart: RegExp | undefined
  #compiled: number | undefined
  #line: Line | undefined
  #isPossible = false
  #isScripted = false
  /** Oniguruma's last search in that line. */
  #searchedFrom = -1
  #found: Span[] | undefined

  constructor(pattern: Pattern, anchors: string) {
    this.#pattern = pattern
    this.#anchors = anchors
    this.dependsOnStart = anchors.includes('G')
  }

  canStartAt(place: number, isLineStart: boolean): boolean {
    return (
      (isLineStart || !this.#pattern.isAnchored) && ((this.#pattern.starts[place >> 4] ?? 0) >> (place & 15)) % 2 === 1
    )
  }

  /** The match that starts at an index, in a search that began at `from`. */
  matchAt(line: Line, index: number, from: number): Span[] | undefined {
    const { script, groups, needs, limits } = this.#pattern
    if (this.#line !== line) {
      this.#line = line
      this.#searchedFrom = -1
      this.#isPossible = line.meets(needs)
      this.#isScripted = line.isAscii && !limits?.some((it) => line.meets(it))
    }
    if (!this.#isPossible) return undefined
    if (script === undefined || !this.#isScripted) return this.#searchAt(line, index, from)
    const expression = this.#expression(script, this.dependsOnStart && index === from)
    expression.lastIndex = index
    if (!expression.test(line.content)) return undefined
    if (!groups) return this.#searchAt(line, index, from)
    const spans = [{ start: index, end: expression.lastIndex, length: expression.lastIndex - index }]
    if (groups.length === 0) return spans
    expression.lastIndex = index
    const indices = expression.exec(line.content)?.indices
    for (const group of groups) {
      const span = indices?.[group]
      spans.push(span ? { start: span[0], end: span[1], length: span[1] - span[0] } : UNMATCHED)
    }
    return spans
  }

  #expression(script: string, isAtStart: boolean): RegExp {
    const known = isAtStart ? this.#scriptAtStart : this.#script
    if (known) return known
    const source = script
      .replaceAll('\\A', this.#anchors.includes('A') ? '^' : NEVER)
      .replaceAll('\\G', isAtStart ? '(?:)' : NEVER)
    const expression = new RegExp(source, 'dy')
    if (isAtStart) this.#scriptAtStart = expression
    else this.#script = expression
    return expression
  }

  #searchAt({ content }: Line, index: number, from: number): Span[] | undefined {
    const start = this.dependsOnStart ? from : index
    const isKnown = this.dependsOnStart
      ? this.#searchedFrom === from
      : this.#searchedFrom >= 0 && this.#searchedFrom <= index && index <= (this.#found?.[0]?.start ?? index)
    if (!isKnown) {
      this.#compiled ??= compile(
        this.#pattern.source.replace(/\\./gs, (mark) =>
          /[AG]/.test(mark) && !this.#anchors.includes(mark.charAt(1)) ? '\\\uffff' : mark,
        ),
      )
      this.#searchedFrom = start
      this.#found = search(this.#compiled, content, start)
    }
    return this.#found?.[0]?.start === index ? this.#found : undefined
  }
}

interface Match {
  index: number
  captureIndices: Span[]
}

/** Finds the leftmost match of some expressions, and of those that match there, the first. */
export class Scanner {
  readonly #matchers: Matcher[]
  /** For each kind of place, within a line and at its start, the matchers that can start there. */
  readonly #candidates = new Array<number[] | undefined>(2 * (END + 1))

  constructor(matchers: Matcher[]) {
    this.#matchers = matchers
  }

  findNextMatchSync(line: Line, from: number): Match | null {
    const { content } = line
    for (let at = from; at <= content.length; at++) {
      const place = at === content.length ? END : Math.min(content.charCodeAt(at), NOT_ASCII)
      for (const index of this.#candidatesAt(place, at === 0)) {
        const captureIndices = this.#matchers[index]?.matchAt(line, at, from)
        if (captureIndices) return { index, captureIndices }
      }
    }
    return null
  }

  #candidatesAt(place: number, isLineStart: boolean): number[] {
    const key = 2 * place + Number(isLineStart)
    const known = this.#candidates[key]
    if (known) return known
    const candidates: number[] = []
    for (let index = 0; index < this.#matchers.length; index++)
      if (this.#matchers[index]?.canStartAt(place, isLineStart)) candidates.push(index)
    this.#candidates[key] = candidates
    return candidates
  }
}
