// Run by build.mjs. Turns shiki's grammars into the files of dist/grammars, so that no build of a site has to.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import type { LanguageRegistration } from 'shiki/core'
import { bundledLanguagesInfo } from 'shiki/langs'
import { remember } from '../../../base/lazy.ts'
import { barePattern, type GrammarFile, type IndexFile, type Pattern, referenceTo } from '../format.ts'
import { conditionsOf } from './conditions.ts'
import { scriptOf } from './script.ts'
import { lightAndDarkTheme } from './theme.ts'
import { type Tree, treeOf } from './tree.ts'

const EXPRESSIONS = new Set(['match', 'begin', 'end', 'while'])
const OTHER_NAMES = { golang: 'go', cl: 'common-lisp', gas: 'asm', nasm: 'asm', octave: 'matlab' }

export function patternOf(written: string): Pattern {
  // The tokeniser does this to the expressions that it sees.
  const source = written.replace(/\\./gs, (mark) => (mark === '\\z' ? '$(?!\\n)(?<!\\n)' : mark))
  let tree: Tree
  try {
    tree = treeOf(source)
  } catch {
    return barePattern(source)
  }
  return { source, ...conditionsOf(tree), ...scriptOf(tree) }
}

/** Many grammars are variants of one another. */
const known = new Map<string, Pattern>()

function withReferences(original: LanguageRegistration): Pick<GrammarFile, 'grammar' | 'patterns'> {
  const indexes = new Map<string, number>()
  const grammar = JSON.parse(JSON.stringify(original), (key, value: unknown) => {
    if (!EXPRESSIONS.has(key) || typeof value !== 'string' || value === '') return value
    if ((key === 'end' || key === 'while') && /\\\d/.test(value)) return value
    const anchors = new Set(value.match(/\\./gs)?.filter((mark) => /[AG]/.test(mark)))
    return referenceTo(
      original.name,
      remember(indexes, value, () => indexes.size),
      [...anchors].join(''),
    )
  }) as GrammarFile['grammar']
  return { grammar, patterns: Array.from(indexes.keys(), (source) => remember(known, source, patternOf)) }
}

const includes = new Map<LanguageRegistration, string[]>()

/** Such as `source.css#rule-list`. */
const foreignRulesIn = (grammar: LanguageRegistration): string[] =>
  remember(includes, grammar, () => JSON.stringify(grammar).match(/(?<="include":")[^"#]+#[^"]+/g) ?? [])

/** `family` is what shiki loads with a language. */
function relativesOf(
  own: LanguageRegistration,
  family: LanguageRegistration[],
): Pick<GrammarFile, 'reaches' | 'injections'> {
  const included = new Set(family.flatMap(foreignRulesIn))
  const reaches = family.map(({ scopeName, name, repository = {} }) => [
    scopeName,
    { name, rules: Object.keys(repository).filter((rule) => included.has(`${scopeName}#${rule}`)) },
  ])
  const injections = own.scopeName
    .split('.')
    .map((_, at, parts) => parts.slice(0, at + 1).join('.'))
    .flatMap((scope) => family.filter(({ injectTo }) => injectTo?.includes(scope)).map((it) => it.scopeName))
  return { reaches: Object.fromEntries(reaches), injections }
}

export async function prepareGrammars(folder: string): Promise<void> {
  const write = (name: string, file: GrammarFile | IndexFile): void =>
    writeFileSync(join(folder, `${name}.json.gz`), gzipSync(JSON.stringify(file)))
  const families = new Map<LanguageRegistration, LanguageRegistration[]>()
  const languages: IndexFile['languages'] = {}
  for (const { id, aliases = [], import: load } of bundledLanguagesInfo) {
    const family = [...new Set((await load()).default)]
    for (const grammar of family) if (grammar.name === id || !families.has(grammar)) families.set(grammar, family)
    for (const name of [id, ...aliases]) languages[name] = id
  }
  for (const [grammar, family] of families)
    write(grammar.name, { ...withReferences(grammar), ...relativesOf(grammar, family) })
  write('_index', { languages: { ...languages, ...OTHER_NAMES }, ...lightAndDarkTheme() })
}
