// An Oniguruma expression as a small tree, in which flags are already applied and characters are sets.
import {
  type AlternativeElementNode,
  type AlternativeNode,
  type NodeAssertionKind,
  parse,
} from 'oniguruma-parser/parser'
import { type Character, characterOf, isOnlyAscii } from './characters.ts'

export type Tree =
  | Character
  | { is: 'anchor'; kind: NodeAssertionKind; isNegated: boolean }
  | { is: 'sequence' | 'choice'; parts: Tree[] }
  | { is: 'capture' | 'atomic'; part: Tree }
  | { is: 'ahead' | 'behind'; part: Tree; isNegated: boolean }
  | { is: 'repeat'; part: Tree; min: number; max: number; isLazy: boolean }
  /** What only Oniguruma can match: a back reference, a call of a group. */
  | { is: 'other' }

/** Thrown for an expression that is left to Oniguruma. */
export class Unsupported extends Error {}

type Switches = Record<string, true | undefined>

function withFlags(
  flags: string,
  { enable = {}, disable = {} }: { enable?: Switches; disable?: Switches } = {},
): string {
  const known = { ignoreCase: 'i', dotAll: 'm', extended: '' }
  if (Object.keys({ ...enable, ...disable }).some((name) => !(name in known))) throw new Unsupported()
  const isOn = ([name, letter]: [string, string]) => !disable[name] && (enable[name] || flags.includes(letter))
  return Object.entries(known)
    .filter(isOn)
    .map(([, letter]) => letter)
    .join('')
}

/** A switch such as `(?i)` puts all that follows it in a group, the later alternatives too. */
function choiceOf(alternatives: Pick<AlternativeNode, 'body'>[], flags: string): Tree {
  const choices: Tree[] = []
  for (const [at, { body }] of alternatives.entries()) {
    const parts: Tree[] = []
    choices.push({ is: 'sequence', parts })
    for (const [index, node] of body.entries()) {
      if (node.type === 'Directive' && node.kind === 'flags') {
        const rest = [{ body: body.slice(index + 1) }, ...alternatives.slice(at + 1)]
        parts.push(choiceOf(rest, withFlags(flags, node.flags)))
        return { is: 'choice', parts: choices }
      }
      parts.push(treeOfNode(node, flags))
    }
  }
  return { is: 'choice', parts: choices }
}

function treeOfNode(node: AlternativeElementNode, flags: string): Tree {
  switch (node.type) {
    case 'Character':
    case 'CharacterClass':
    case 'CharacterSet':
      if (node.type === 'CharacterSet' && node.variableLength) return { is: 'other' }
      // Without regard to case, "ß" is "ss".
      if (node.type === 'Character' && flags.includes('i') && !isOnlyAscii(node)) return { is: 'other' }
      return characterOf(node, flags)
    case 'Assertion':
      return { is: 'anchor', kind: node.kind, isNegated: !!node.negate }
    case 'CapturingGroup':
      return { is: 'capture', part: choiceOf(node.body, flags) }
    case 'Group': {
      const part = choiceOf(node.body, node.flags ? withFlags(flags, node.flags) : flags)
      return node.atomic ? { is: 'atomic', part } : part
    }
    case 'LookaroundAssertion':
      return {
        is: node.kind === 'lookahead' ? 'ahead' : 'behind',
        part: choiceOf(node.body, flags),
        isNegated: node.negate,
      }
    case 'Quantifier': {
      const { body, min, max, kind } = node
      const part: Tree = { is: 'repeat', part: treeOfNode(body, flags), min, max, isLazy: kind === 'lazy' }
      return kind === 'possessive' ? { is: 'atomic', part } : part
    }
    case 'Backreference':
    case 'Subroutine':
      return { is: 'other' }
    default:
      throw new Unsupported()
  }
}

export function treeOf(source: string): Tree {
  const { body, flags } = parse(source, { rules: { captureGroup: true }, skipBackrefValidation: true })
  if (Object.values(flags).includes(true)) throw new Unsupported()
  return choiceOf(body, '')
}
