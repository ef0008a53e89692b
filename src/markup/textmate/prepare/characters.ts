import { generate } from 'oniguruma-parser/generator'
import {
  type CharacterClassElementNode,
  type CharacterClassNode,
  type CharacterNode,
  type CharacterSetNode,
  createAlternative,
  createRegex,
  parse,
} from 'oniguruma-parser/parser'
import { remember } from '../../../base/lazy.ts'
import { NOT_ASCII } from '../format.ts'
import { compile, search } from '../oniguruma.ts'

type OneCharacter = CharacterNode | CharacterClassNode | CharacterSetNode

export const bit = (place: number): bigint => 1n << BigInt(place)

const EVERY_CHARACTER = String.fromCharCode(...Array(NOT_ASCII).keys())
const NO_FLAGS = parse('').flags

/** A part of an expression that matches one character. */
export interface Character {
  is: 'character'
  /** A bit for each ASCII character that it matches, and `NOT_ASCII` if it may match another. */
  starts: bigint
  /** In upper case, all that it matches. Empty if that is not known. */
  texts: string[]
  /** In JavaScript's syntax. Unicode's classes are most of what makes V8 slow to compile, and this has none. */
  script: string
}

/** Oniguruma is asked, so that no definition of a class or of a letter's case has to be repeated here. */
function codesMatching(source: string): number[] {
  const compiled = compile(source)
  if (!compiled) throw new Error(`Oniguruma refuses ${source}`)
  const codes: number[] = []
  for (;;) {
    const match = search(compiled, EVERY_CHARACTER, (codes.at(-1) ?? -1) + 1)?.[0]
    if (!match) return codes
    codes.push(match.start)
  }
}

export function isOnlyAscii(node: CharacterClassElementNode): boolean {
  if (node.type === 'Character') return node.value < NOT_ASCII
  if (node.type === 'CharacterClassRange') return isOnlyAscii(node.max)
  return node.type === 'CharacterClass' && !node.negate && node.body.every(isOnlyAscii)
}

function written(code: number): string {
  const text = String.fromCharCode(code)
  return /\w/.test(text) ? text : `\\x${code.toString(16).padStart(2, '0')}`
}

function scriptOf(codes: number[]): string {
  const has = new Set(codes)
  const ranges = codes.map((code) =>
    !has.has(code - 1) ? written(code) : has.has(code + 1) ? '' : `-${written(code)}`,
  )
  return codes.length === 1 ? ranges.join('') : `[${ranges.join('')}]`
}

const sourceOf = (node: OneCharacter): string =>
  generate(createRegex(NO_FLAGS, { body: [createAlternative({ body: [node] })] })).pattern

const known = new Map<string, Character>()

/** `flags` are letters, such as `im`. */
export function characterOf(node: OneCharacter, flags: string): Character {
  return remember(known, flags + (node.type === 'Character' ? node.value : sourceOf(node)), () => {
    const codes = codesMatching(`(?${flags}:${sourceOf(node)})`)
    // Without regard to case, "s" is "ſ" too. In upper case they are the same.
    const isAscii = isOnlyAscii(node) && !flags.includes('i')
    const isListed = isAscii || (node.type === 'Character' && isOnlyAscii(node))
    return {
      is: 'character',
      starts: codes.reduce((starts, code) => starts | bit(code), isAscii ? 0n : bit(NOT_ASCII)),
      texts: isListed ? [...new Set(String.fromCharCode(...codes).toUpperCase())] : [],
      script: scriptOf(codes),
    }
  })
}
