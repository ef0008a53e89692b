import { looseKey } from '../base/names.ts'

/** A name that a template prints: `title` alone, or `title` as a member of `post`. */
export interface PrintedName {
  name: string
  owner: string | undefined
  /** Up to and including the name: `post.title`. */
  written: string
  line: number
}

/** The tags of Eta and EJS, and of Liquid and Nunjucks. Each has its mark if it prints, then its code. */
const TAG = /<%(?:[-_]?\s*([=~]))?((?:(?!<%)[\s\S])*?)%>|\{(\{)((?:(?!\{\{)[\s\S])*?)\}\}|\{%((?:(?!\{%)[\s\S])*?)%\}/g
const LONGEST_TAG = 2000
const NOT_CODE = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\.)*`|\/\*[\s\S]*?\*\/|\/\/.*/g
const CHAIN = /(?<![\w$.])[A-Za-z_$][\w$]*(?:\??\.[A-Za-z_$][\w$]*)*/g
const CONDITION = /\b(?:if|elsif|elif|unless|while|switch|case|default)\b|\?|&&|\|\|/
const TESTED_BY_WHAT_FOLLOWS = /^[\s)]*(?:\?|&&|\|\||[!=]=|[<>]|\|\s*(?:default|d)\b|(?:or|and|if|else|is)\b)/
const TESTED_BY_WHAT_PRECEDES = /(?:!|[!=]=|\b(?:typeof|not|if))\s*$/

/**
 * The names that a template prints with no care for their absence. One that it tests anywhere, gives a fallback, or
 * only passes on in a list, an object or a later argument is left out: its author expects it to be absent at times.
 */
export function printedNames(template: string, { dashPrints = false } = {}): PrintedName[] {
  const printed: PrintedName[] = []
  const tested = new Set<string>()
  let line = 1
  let counted = 0
  for (const { 0: tag, index, ...groups } of template.matchAll(TAG)) {
    const prints = groups[1] || groups[3] || (dashPrints && tag.startsWith('<%-'))
    const written = groups[2] ?? groups[4] ?? groups[5] ?? ''
    if (written.length > LONGEST_TAG) continue
    const code = written.replace(NOT_CODE, (text) => text.replace(/[^\n]/g, '0'))
    const start = index + tag.length - 2 - written.length
    for (const { 0: chain, index: at } of code.matchAll(CHAIN)) {
      const before = code.slice(0, at)
      const after = code.slice(at + chain.length)
      const names = chain.split(/\??\./)
      const isTested = prints
        ? TESTED_BY_WHAT_FOLLOWS.test(after) || TESTED_BY_WHAT_PRECEDES.test(before)
        : CONDITION.test(code)
      for (const [, guarded = ''] of chain.matchAll(/(?<![\w$])([\w$]+)\?\./g)) tested.add(looseKey(guarded))
      if (isTested || /\bassign_to:\s*$/.test(before)) tested.add(looseKey(names.at(-1) as string))
      if (isTested || !prints || isPassedOn(before)) continue

      line += template.slice(counted, start + at).split('\n').length - 1
      counted = start + at
      for (const [step, name] of names.entries()) {
        printed.push({ name, owner: names[step - 1], written: names.slice(0, step + 1).join('.'), line })
      }
    }
  }
  return printed.filter(({ name }) => !tested.has(looseKey(name)))
}

function isPassedOn(before: string): boolean {
  return /,\s*$/.test(before) || before.split(/[[{]/).length > before.split(/[\]}]/).length
}
