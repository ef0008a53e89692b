import type { CST, Document, Pair, YAMLError } from 'yaml'
import { fault, messageOf, type SiteError } from '../base/errors.ts'
import { lazyPackage } from '../base/lazy.ts'
import { looseKey } from '../base/names.ts'
import { parseFlatYaml } from './flat-yaml.ts'
import { DEEPEST, isTextKey, keyGivenTwice, nestedTooDeeply, type Placer, placer, type Start } from './text-keys.ts'

const yaml = lazyPackage<typeof import('yaml')>('yaml')

/** Keys that hold prose, where `#`, `!` and `&` are far more likely to be words than YAML. */
const PROSE_KEYS = new Set(['title', 'heading', 'description', 'name', 'displayname'])

/** A value in quotes or brackets that ends a line, which may be a later one than its key's. */
const WRAPPED_VALUE = /^( *(?:- )?)[\w-][\w -]*: +(?:"(?:[^"\\]|\\[\s\S])*"|'(?:[^']|'')*'|\[[^[\]]*\]) *$/gm

/** YAML wants such lines indented, and most of its readers do not. One that looks like a key means a lost quote. */
function indentLaterLines(field: string, indent: string): string {
  if (/\n *[\w-]+:(\s|$)/.test(field)) return field
  return field.replace(new RegExp(`\\n(?! {${indent.length + 1}}|\\n)`, 'g'), `\n${' '.repeat(indent.length + 1)}`)
}

export function parseYaml(text: string, start: Start): unknown {
  return parseFlatYaml(text) ?? parseAnyYaml(text, start)
}

export function parseAnyYaml(text: string, start: Start): unknown {
  const placeAt = placer(text, start)
  // The library compares each key with every other, so keys are compared here instead.
  const composer = new (yaml().Composer)({ merge: true, uniqueKeys: false, logLevel: 'error' })
  let document: Document | undefined
  for (const next of composer.compose(shallowTokens(text, placeAt), true, text.length)) {
    document ??= next
    if (next !== document && !(yaml().isScalar(next.contents) && next.contents.value === null)) {
      throw fault('A second YAML document starts here.', 'Remove the --- between them.', placeAt(next.range[0]))
    }
  }
  if (!document) return undefined
  const [error] = document.errors
  if (error) {
    const indented = text.replace(WRAPPED_VALUE, indentLaterLines)
    if (indented === text) throw explain(error, text, placeAt)
    return parseAnyYaml(indented, start)
  }
  refuseRepeatedKeys(document, placeAt)
  keepTextAsWritten(document, text, placeAt)
  try {
    return document.toJS({ maxAliasCount: 1000 }) ?? undefined
  } catch (cause) {
    const bomb = /alias count/i.test(messageOf(cause))
    const message = bomb ? 'The aliases here expand beyond the limit of 1,000 uses.' : messageOf(cause)
    const remedy = bomb ? 'Write the values out.' : 'Put a value that starts with * in quotes.'
    throw fault(message, remedy, placeAt(Math.max(0, text.indexOf('*'))))
  }
}

/** The parser keeps a stack of its own, so depth can be measured there before anything recurses. */
function* shallowTokens(text: string, placeAt: Placer): Generator<CST.Token> {
  const parser = new (yaml().Parser)()
  for (const lexeme of new (yaml().Lexer)().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token
      // Only the first error is shown, and a text that is not YAML may have millions.
      if (token.type === 'error') return
    }
    // The document and the scalar at hand are on the stack too.
    if (parser.stack.length > DEEPEST + 2) throw nestedTooDeeply(placeAt(parser.offset - 1))
  }
  yield* parser.end()
}

function refuseRepeatedKeys(document: Document, placeAt: Placer): void {
  yaml().visit(document, {
    Map(_, map) {
      const seen = new Set<string>()
      for (const { key } of map.items) {
        if (!yaml().isScalar(key)) continue
        const name = String(key.source)
        if (seen.has(name) && name !== '<<') throw keyGivenTwice(name, placeAt(key.range?.[0] ?? 0))
        seen.add(name)
      }
    },
    Alias(_, alias, ancestors) {
      if (ancestors.some((node) => 'anchor' in node && node.anchor === alias.source)) {
        throw fault(`The alias *${alias.source} is inside itself.`, 'Remove it.', placeAt(alias.range?.[0] ?? 0))
      }
    },
  })
}

/** `title: 1.10` is not the number 1.1, and `title: [Draft]` is not a list. */
function keepTextAsWritten(document: Document, text: string, placeAt: Placer): void {
  const { visit, isScalar, isSeq, isCollection, Scalar } = yaml()
  visit(document, {
    Pair(_, pair, ancestors) {
      const key = isScalar(pair.key) ? String(pair.key.value) : ''
      if (!isTextKey(key)) return
      const { value } = pair
      if (ancestors.length === 2) {
        refuseLostWords(pair, looseKey(key), text, placeAt)
        if (looseKey(key) === 'title' && isCollection(value) && value.flow && value.range)
          pair.value = new Scalar(text.slice(value.range[0], value.range[1]))
      }
      for (const node of isSeq(value) ? value.items : [value]) {
        if (isScalar(node) && node.type === 'PLAIN' && !/^(~|null|)$/.test(node.source ?? '')) node.value = node.source
      }
    },
  })
}

/** `title: Issue #12`, `title: !important` and `tags: #rust` are valid YAML that silently loses words. */
function refuseLostWords({ value }: Pair, key: string, text: string, placeAt: Placer): void {
  if (!yaml().isScalar(value) || value.type !== 'PLAIN' || !value.range) return
  const [start, end] = value.range
  const isProse = PROSE_KEYS.has(key)
  const comment = /^ *#[^\s#]/.test(text.slice(end, end + 100))
  if (comment && (isProse || (key === 'tags' && start === end))) {
    throw quoteIt(text, start, 'contains "#", which starts a comment in YAML', placeAt)
  }
  const mark = value.tag?.startsWith('!') ? '!' : value.anchor && !text.includes(`*${value.anchor}`) ? '&' : undefined
  if (mark && isProse) throw quoteIt(text, start, `starts with ${mark}, which has a meaning in YAML`, placeAt)
}

function lineAround(text: string, offset: number): string {
  const start = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1
  const end = text.indexOf('\n', offset)
  return text.slice(start, end < 0 ? undefined : end).slice(0, 1000)
}

const KEY_AND_VALUE = /^(\s*(?:- )?)([^\s:][^:]*):[ \t]+(\S.*)$/s

function quoteIt(text: string, offset: number, cause: string, placeAt: Placer): SiteError {
  const [, , key = 'value', value = '…'] = KEY_AND_VALUE.exec(lineAround(text, offset)) ?? []
  return fault(`This ${key} ${cause}.`, `Put it in quotes: ${key}: ${JSON.stringify(value.trimEnd())}`, placeAt(offset))
}

function explain(error: YAMLError, text: string, placeAt: Placer): SiteError {
  let offset = Math.min(error.pos[0], Math.max(0, text.trimEnd().length - 1))
  if (error.code === 'MISSING_CHAR' && /quote/.test(error.message)) {
    offset = Math.max(0, text.search(/(?<=:[ \t])(["'])(?:(?!\1).)*$/m))
    const quote = text[offset] ?? '"'
    if (/^["']$/.test(quote) && /\n[^\n"']*["'] *$/m.test(text.slice(offset))) {
      const remedy = `Close it with ${quote} on this line, or indent each later line of the value.`
      return fault(`This value starts with ${quote}, and does not end on its line.`, remedy, placeAt(offset))
    }
  }
  const line = lineAround(text, offset)
  const value = KEY_AND_VALUE.exec(line)?.[3]
  if (/^ *\t/.test(line)) {
    const corrected = line.replace(/^\s+/, (indent) => indent.replaceAll('\t', '  '))
    return fault('This line is indented with a tab, which YAML forbids.', `Use spaces: "${corrected}"`, placeAt(offset))
  }
  if (/^\s*[\w-]+:\u00a0|^ *\u00a0/.test(line)) {
    const remedy = `Use plain spaces: "${line.replaceAll('\u00a0', ' ')}"`
    return fault('This line has a no-break space, which YAML does not read as a space.', remedy, placeAt(offset))
  }
  if (value && /^[[\]{}*&!|>%@`'",?-]/.test(value)) {
    return quoteIt(text, offset, `starts with ${value[0]}, which has a meaning in YAML`, placeAt)
  }
  if (value && /:(\s|$)/.test(value))
    return quoteIt(text, offset, 'contains ": ", which YAML reads as a new key', placeAt)
  const unspaced = /^[\w-]+:(?=\S)/.test(line) ? `Put a space after the colon: ${line.replace(':', ': ')}` : undefined
  const remedy =
    unspaced ??
    'Write each field as "key: value", and indent what belongs to a key with spaces. Front matter ends with a --- line.'
  return fault(`This is not valid YAML: ${error.message.slice(0, 200)}.`, remedy, placeAt(offset))
}
