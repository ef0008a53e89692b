import type { Document, YAMLError } from 'yaml'
import { fault, messageOf, type Place, positionAt, type SiteError } from '../base/errors.ts'
import { lazyPackage } from '../base/lazy.ts'
import { looseKey } from '../base/names.ts'
import { parseFlatYaml } from './flat-yaml.ts'
import { isTextKey, refuseDeepNesting } from './text-keys.ts'

const yaml = lazyPackage<typeof import('yaml')>('yaml')

/** `start` is the file, and the line of it on which the text begins. */
export function parseYaml(text: string, start: Required<Omit<Place, 'column'>>): unknown {
  return parseFlatYaml(text) ?? parseAnyYaml(text, start)
}

export function parseAnyYaml(text: string, start: Required<Omit<Place, 'column'>>): unknown {
  const placeAt = (offset: number): Place => {
    const { line, column } = positionAt(text, offset)
    return { file: start.file, line: start.line + line - 1, column }
  }
  refuseDeepNesting(text, placeAt)
  // The library compares each key with every other, so keys are compared here instead.
  const document = yaml().parseDocument(text, {
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
  })
  const [error] = document.errors
  if (error) throw explain(error, text, placeAt)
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

function refuseRepeatedKeys(document: Document, placeAt: (offset: number) => Place): void {
  yaml().visit(document, {
    Map(_, map) {
      const seen = new Set<string>()
      for (const { key } of map.items) {
        if (!yaml().isScalar(key)) continue
        const name = String(key.source)
        if (seen.has(name)) {
          throw fault(`The key "${name}" appears twice.`, `Keep one "${name}:" line.`, placeAt(key.range?.[0] ?? 0))
        }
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
function keepTextAsWritten(document: Document, text: string, placeAt: (offset: number) => Place): void {
  const { visit, isScalar, isSeq, isCollection, Scalar } = yaml()
  visit(document, {
    Pair(_, pair, ancestors) {
      const key = isScalar(pair.key) ? String(pair.key.value) : ''
      if (!isTextKey(key)) return
      const { value } = pair
      if (looseKey(key) === 'title' && ancestors.length === 2) {
        if (isCollection(value) && value.flow && value.range)
          pair.value = new Scalar(text.slice(value.range[0], value.range[1]))
        // `title: Issue #12` is valid YAML that silently loses half of the title.
        const end = isScalar(value) && value.type === 'PLAIN' ? value.range?.[1] : undefined
        const tail = end === undefined ? undefined : /^ *#\S.*/.exec(text.slice(end, end + 1000))
        if (tail && end) throw quoteIt(text, end, 'contains "#", which starts a comment in YAML', placeAt)
      }
      for (const node of isSeq(value) ? value.items : [value]) {
        if (isScalar(node) && node.type === 'PLAIN' && !/^(~|null|)$/.test(node.source ?? '')) node.value = node.source
      }
    },
  })
}

function lineAround(text: string, offset: number): string {
  const start = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1
  const end = text.indexOf('\n', offset)
  return text.slice(start, end < 0 ? undefined : end)
}

const KEY_AND_VALUE = /^(\s*(?:- )?)([^\s:][^:]*):[ \t]+(\S.*)$/

function quoteIt(text: string, offset: number, cause: string, placeAt: (offset: number) => Place): SiteError {
  const [, , key = '', value = ''] = KEY_AND_VALUE.exec(lineAround(text, offset)) ?? []
  return fault(`This ${key} ${cause}.`, `Put it in quotes: ${key}: ${JSON.stringify(value.trimEnd())}`, placeAt(offset))
}

function explain(error: YAMLError, text: string, placeAt: (offset: number) => Place): SiteError {
  let offset = Math.min(error.pos[0], Math.max(0, text.trimEnd().length - 1))
  if (error.code === 'MISSING_CHAR' && /quote/.test(error.message)) {
    offset = Math.max(0, text.search(/(?<=:[ \t])(["'])(?:(?!\1).)*$/m))
  }
  const line = lineAround(text, offset)
  const value = KEY_AND_VALUE.exec(line)?.[3]
  if (/^ *\t/.test(line)) {
    const corrected = line.replace(/^\s+/, (indent) => indent.replaceAll('\t', '  '))
    return fault('This line is indented with a tab, which YAML forbids.', `Use spaces: "${corrected}"`, placeAt(offset))
  }
  if (value && /^[[\]{}*&!|>%@`'",?-]/.test(value)) {
    return quoteIt(text, offset, `starts with ${value[0]}, which has a meaning in YAML`, placeAt)
  }
  if (value && /:(\s|$)/.test(value))
    return quoteIt(text, offset, 'contains ": ", which YAML reads as a new key', placeAt)
  const unspaced = /^[\w-]+:(?=\S)/.test(line) ? `Put a space after the colon: ${line.replace(':', ': ')}` : undefined
  const remedy = unspaced ?? 'Write each field as "key: value", and indent what belongs to a key with spaces.'
  return fault(`This is not valid YAML: ${error.message}.`, remedy, placeAt(offset))
}
