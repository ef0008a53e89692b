// What must be true of a line for an expression to match. Each answer may be too generous, and never too strict.
import { END, type Pattern } from '../format.ts'
import { bit } from './characters.ts'
import type { Tree } from './tree.ts'

const ANYWHERE = bit(END + 1) - 1n
const LINE_END = bit(10) | bit(END)
const MOST_ALTERNATIVES = 12
const MOST_NEEDS = 3

/** The places where a match can start, given those where what follows it can. */
function startsOf(tree: Tree, next = ANYWHERE): bigint {
  switch (tree.is) {
    case 'character':
      return tree.starts
    case 'anchor':
      return /_end/.test(tree.kind) ? next & LINE_END : next
    case 'sequence':
      return tree.parts.reduceRight((starts, part) => startsOf(part, starts), next)
    case 'choice':
      return tree.parts.reduce((starts, part) => starts | startsOf(part, next), 0n)
    case 'capture':
    case 'atomic':
      return startsOf(tree.part, next)
    case 'ahead':
      return tree.isNegated ? next : next & startsOf(tree.part)
    case 'behind':
      return next
    case 'repeat':
      return startsOf(tree.part, next) | (tree.min === 0 ? next : 0n)
    case 'other':
      return ANYWHERE
  }
}

const textsOf = (tree: Tree): string[] =>
  tree.is === 'character' && tree.texts.length <= MOST_ALTERNATIVES ? tree.texts : []

/** Longer and fewer texts are found in fewer lines. Any line has a space, a letter or its own end. */
const rarity = (texts: string[]): number =>
  Math.min(...texts.map((text) => (/^[\sA-Z]$/.test(text) ? 0 : text.length + 1))) / Math.log2(texts.length + 1)

const rarestFirst = (needs: string[][]): string[][] => needs.sort((one, other) => rarity(other) - rarity(one))

function allNeedsOf(tree: Tree): string[][] {
  switch (tree.is) {
    case 'character':
      return [textsOf(tree)].filter((texts) => texts.length > 0)
    case 'sequence': {
      const needs: string[][] = []
      let word = ['']
      for (const part of tree.parts) {
        const texts = textsOf(part)
        if (texts.length !== 1) {
          needs.push(...allNeedsOf(part))
          word = ['']
        } else if (word[0]) word[0] += texts[0]
        else {
          word = [...texts]
          needs.push(word)
        }
      }
      return needs
    }
    case 'choice': {
      const needs = tree.parts.map(allNeedsOf)
      if (needs.length === 1) return needs.flat()
      if (needs.some((it) => it.length === 0)) return []
      const texts = [...new Set(needs.flatMap((it) => rarestFirst(it)[0] ?? []))]
      return texts.length > MOST_ALTERNATIVES ? [] : [texts]
    }
    case 'capture':
    case 'atomic':
      return allNeedsOf(tree.part)
    case 'ahead':
    case 'behind':
      return tree.isNegated ? [] : allNeedsOf(tree.part)
    case 'repeat':
      return tree.min > 0 ? allNeedsOf(tree.part) : []
    default:
      return []
  }
}

/** Lists of texts in upper case, such that a line with a match has one text of each list. */
export const needsOf = (tree: Tree): string[][] =>
  rarestFirst(allNeedsOf(tree).filter((texts) => rarity(texts) > 0)).slice(0, MOST_NEEDS)

function isAnchored(tree: Tree): boolean {
  if (tree.is === 'anchor') return tree.kind === 'line_start'
  if (tree.is === 'choice') return tree.parts.every(isAnchored)
  if (tree.is === 'sequence') return tree.parts.slice(0, 1).some(isAnchored)
  return tree.is === 'capture' && isAnchored(tree.part)
}

export function conditionsOf(tree: Tree): Pick<Pattern, 'starts' | 'isAnchored' | 'needs'> {
  const places = startsOf(tree)
  const starts = Array.from({ length: 9 }, (_, at) => Number(BigInt.asUintN(16, places >> BigInt(16 * at))))
  return { starts, isAnchored: isAnchored(tree) || undefined, needs: needsOf(tree) }
}
