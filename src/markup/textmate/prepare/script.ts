// Oniguruma's expressions in JavaScript's syntax, for a line of ASCII that may end in a line break and has no other.
// Where the two engines could disagree, nothing is translated.
import type { Pattern } from '../format.ts'
import { needsOf } from './conditions.ts'
import { type Tree, Unsupported } from './tree.ts'

const ANCHORS: Record<string, string> = {
  line_start: '^',
  line_end: '(?![^\\n])',
  string_start: '\\A',
  string_end: '$',
  string_end_newline: '(?![^\\n])',
  search_start: '\\G',
  word_boundary: '\\b',
}

interface Place {
  /** Whether nothing can have been read yet. Only there is `\G` known to be true or false. */
  isFirst: boolean
  isBehind: boolean
  isRepeated: boolean
  /** Whether a turn of a repetition may pass this by. JavaScript then forgets an earlier turn's capture. */
  isSkippable: boolean
}

function canBeEmpty(tree: Tree): boolean {
  if (tree.is === 'sequence') return tree.parts.every(canBeEmpty)
  if (tree.is === 'choice') return tree.parts.some(canBeEmpty)
  if (tree.is === 'repeat') return tree.min === 0 || canBeEmpty(tree.part)
  if (tree.is === 'capture' || tree.is === 'atomic') return canBeEmpty(tree.part)
  return tree.is !== 'character'
}

function readsNothing(tree: Tree): boolean {
  if ('parts' in tree) return tree.parts.every(readsNothing)
  if (tree.is === 'anchor' || tree.is === 'ahead' || tree.is === 'behind') return true
  return 'part' in tree && readsNothing(tree.part)
}

function capturesIn(tree: Tree): number {
  if ('parts' in tree) return tree.parts.reduce((count, part) => count + capturesIn(part), 0)
  return 'part' in tree ? capturesIn(tree.part) + Number(tree.is === 'capture') : 0
}

class Writer {
  groups: number[] | undefined = []
  readonly limits: Pattern['needs'][] = []
  #groupCount = 0

  write(tree: Tree, place: Place): string {
    switch (tree.is) {
      case 'character':
        return tree.script
      case 'anchor': {
        const anchor = ANCHORS[tree.kind]
        if (!anchor || (tree.kind === 'search_start' && !place.isFirst)) throw new Unsupported()
        return tree.isNegated ? `(?!${anchor})` : anchor
      }
      case 'sequence':
        return this.#writeOrLeaveOut(tree, () => this.#writeSequence(tree.parts, place))
      case 'choice': {
        const inner = tree.parts.length > 1 ? { ...place, isSkippable: place.isRepeated } : place
        return tree.parts.map((part) => this.write(part, inner)).join('|')
      }
      case 'capture':
        if (place.isSkippable || place.isBehind) this.groups = undefined
        this.#groupCount++
        this.groups?.push(this.#groupCount)
        return `(${this.write(tree.part, place)})`
      case 'atomic':
        return this.#writeAtomic(tree.part, place)
      case 'ahead':
        return `(?${tree.isNegated ? '!' : '='}${this.write(tree.part, place)})`
      case 'behind':
        return `(?<${tree.isNegated ? '!' : '='}${this.write(tree.part, { ...place, isFirst: false, isBehind: true })})`
      case 'repeat':
        return this.#writeRepeat(tree, place)
      case 'other':
        throw new Unsupported()
    }
  }

  #writeSequence(parts: Tree[], place: Place): string {
    const first = parts.findIndex((part) => !readsNothing(part))
    const later = { ...place, isFirst: false }
    return parts.map((part, at) => this.#writeWhole(part, first < 0 || at <= first ? place : later)).join('')
  }

  /** A part that cannot be translated, such as C++'s nested `<…>`, fails anyway on a line without what it needs. */
  #writeOrLeaveOut(tree: Tree, write: () => string): string {
    const [groupCount, groups, limits] = [this.#groupCount, this.groups?.slice(), this.limits.length]
    try {
      return write()
    } catch (error) {
      const needs = needsOf(tree)
      if (!(error instanceof Unsupported) || needs.length === 0) throw error
      this.limits.splice(limits, Infinity, needs)
      this.#groupCount = groupCount + 1
      this.groups = groups?.concat(Array(capturesIn(tree)).fill(this.#groupCount))
      return '((?!))'
    }
  }

  #writeWhole(tree: Tree, place: Place): string {
    return tree.is === 'choice' && tree.parts.length > 1 ? `(?:${this.write(tree, place)})` : this.write(tree, place)
  }

  #writeAtomic(tree: Tree, place: Place): string {
    if (place.isBehind) throw new Unsupported()
    if (tree.is === 'repeat' && tree.part.is === 'character' && tree.max === Infinity && !tree.isLazy)
      return `${this.write(tree, place)}(?!${this.write(tree.part, place)})`
    // JavaScript never goes back into a look-ahead, so what one has captured is as good as atomic.
    const group = ++this.#groupCount
    return `(?=(${this.write(tree, place)}))(?:\\${group})`
  }

  #writeRepeat({ part, min, max, isLazy }: Extract<Tree, { is: 'repeat' }>, place: Place): string {
    const isRepeated = place.isRepeated || max > 1
    const isSkippable = place.isSkippable || (place.isRepeated && min === 0)
    const script = this.write(part, { ...place, isFirst: place.isFirst && max <= 1, isRepeated, isSkippable })
    if (canBeEmpty(part) && max > 0) {
      // JavaScript refuses a turn that reads nothing, and looks for one that does. Oniguruma takes it and goes on.
      if (max > 1 || min > 0) throw new Unsupported()
      return isLazy ? `(?:|${script})` : `(?:${script}|)`
    }
    const count = `{${min},${max === Infinity ? '' : max}}${isLazy ? '?' : ''}`
    return part.is === 'character' ? script + count : `(?:${script})${count}`
  }
}

export function scriptOf(tree: Tree): Pick<Pattern, 'script' | 'groups' | 'limits'> {
  const writer = new Writer()
  try {
    const script = writer.write(tree, { isFirst: true, isBehind: false, isRepeated: false, isSkippable: false })
    const limits = [...new Map(writer.limits.map((needs) => [JSON.stringify(needs), needs])).values()]
    return { script, groups: writer.groups, limits: limits.length ? limits : undefined }
  } catch (error) {
    if (error instanceof Unsupported) return {}
    throw error
  }
}
