import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { IGrammar, IOnigLib, IRawGrammar } from '@shikijs/vscode-textmate'
import { lazyPackage, once, remember } from '../../base/lazy.ts'
import { unobserved } from '../../base/observer.ts'
import { packageRoot } from '../../base/package.ts'
import { barePattern, type GrammarFile, type IndexFile, readReference, referenceTo } from './format.ts'
import { Line, Matcher, Scanner } from './scanner.ts'

export const textmate = lazyPackage<typeof import('@shikijs/vscode-textmate')>('@shikijs/vscode-textmate')
const zlib = lazyPackage<typeof import('node:zlib')>('node:zlib')

function read<File>(name: string): File {
  const packed = unobserved(() => readFileSync(join(packageRoot, 'dist', 'grammars', `${name}.json.gz`)))
  return JSON.parse(zlib().gunzipSync(packed).toString()) as File
}

export const grammarIndex = once(() => read<IndexFile>('_index'))

const files = new Map<string, GrammarFile>()
const fileOf = (name: string): GrammarFile => remember(files, name, read<GrammarFile>)

const STAND_IN = -1

/** Thrown when a text enters a grammar that only has a stand-in. */
class Entered {
  readonly grammar: string

  constructor(grammar: string) {
    this.grammar = grammar
  }
}

const matchers = new Map<string, Matcher>()

function matcherFor(text: string): Matcher {
  const reference = readReference(text)
  if (!reference) return new Matcher(barePattern(text), text.includes('\\G') ? 'AG' : 'A')
  const pattern = reference.index === STAND_IN ? undefined : fileOf(reference.grammar).patterns[reference.index]
  if (!pattern) throw new Entered(reference.grammar)
  return new Matcher(pattern, reference.anchors)
}

const onigLib: IOnigLib = {
  createOnigString: (text) => new Line(text),
  createOnigScanner: (texts) => new Scanner(texts.map((text) => remember(matchers, String(text), matcherFor))),
}

function standIn(scopeName: string, name: string, rules: string[]): IRawGrammar {
  const rule = () => ({ match: referenceTo(name, STAND_IN, '') })
  const repository = Object.fromEntries(rules.map((key) => [key, rule()]))
  return { scopeName, patterns: [rule()], repository } as IRawGrammar
}

export interface Tokeniser {
  grammar: IGrammar
  /** The CSS colour for each number in its tokens. */
  colours: (string | undefined)[]
}

function load(language: string, entered: string[]): Tokeniser {
  const { grammar: own, reaches, injections } = fileOf(language)
  const { theme, colours } = grammarIndex()
  const registry = new (textmate().Registry)({
    onigLib,
    theme,
    getInjections: (scope) => (scope === own.scopeName ? injections : undefined),
    loadGrammar: (scope) => (scope === own.scopeName ? own : undefined),
  })
  // The registry would not ask for one that is included only within a capture.
  for (const [scope, { name, rules }] of Object.entries(reaches)) {
    const isNeeded = entered.includes(name) || injections.includes(scope)
    if (scope !== own.scopeName) registry.addGrammar(isNeeded ? fileOf(name).grammar : standIn(scope, name, rules))
  }
  const { balancedBracketSelectors = ['*'], unbalancedBracketSelectors = [] } = own
  const brackets = { balancedBracketSelectors, unbalancedBracketSelectors }
  return {
    grammar: registry.loadGrammarWithConfiguration(own.scopeName, 1, brackets) as IGrammar,
    colours: registry.getColorMap().map((colour) => colours[colour]),
  }
}

const tokenisers = new Map<string, Tokeniser>()

/**
 * Runs `use` with a language's grammar. One that it embeds, as Ruby does twelve, is loaded when the text enters it, and
 * then `use` starts again. Every text starts with none, so that no result depends on what was highlighted before.
 */
export function withTokeniser<Result>(language: string, use: (tokeniser: Tokeniser) => Result): Result {
  for (const entered: string[] = []; ; ) {
    try {
      return use(remember(tokenisers, [language, ...entered.sort()].join(), () => load(language, entered)))
    } catch (error) {
      if (!(error instanceof Entered)) throw error
      entered.push(error.grammar)
    }
  }
}
