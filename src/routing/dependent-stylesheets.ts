import { posix } from 'node:path'
import { extensionOf, folderOf, nameOf, SOURCE_FOLDER } from '../base/paths.ts'
import type { Sources } from '../sources/sources.ts'

interface Sheet {
  imports: string[]
  defines: Set<string>
  uses: Set<string>
  hasRules: boolean
}

const COMMENT = /\/\*[\s\S]*?\*\/|(?<![:("'])\/\/.*/g
const IMPORT = /@(?:import|use|forward)\s*(?:\([^)]*\))?([^;\n]*)/g
/** A variable, or a class, id or mixin. */
const NAME = /(?:[@$]\{?|[.#%]|@(?:mixin|include)\s+)[a-z_][\w-]*/gi
/** What stands before a block, which names a mixin and its parameters, or a variable before its value. */
const DEFINING = /(?<=^|[\n;{}])[ \t]*(?:[.#%]|@mixin)(?:[^;{}()]|\([^(){}]*\))*\{|[@$][\w-]+(?=\s*:)/g

export const isStylesheetSource = (file: string): boolean => /\.(less|scss)$/i.test(file)

/**
 * The Less and Sass files that are partials with no `_` to say so: another file imports them, and they have no rules or
 * need a variable or mixin that they neither define nor import. Reading tells this without loading a compiler.
 */
export function dependentStylesheets(sources: Sources, isCompiled: (file: string) => boolean): Set<string> {
  const files = sources.list(SOURCE_FOLDER).filter((file) => isStylesheetSource(file) && isCompiled(file))
  if (files.filter((file) => !nameOf(file).startsWith('_')).length < 2) return new Set()
  const sheets = new Map(files.map((file) => [file, readSheet(sources, file)]))
  const defined = new Set([...sheets.values()].flatMap(({ defines }) => [...defines]))

  const isDependent = (file: string): boolean => {
    const reached = new Set([file])
    // A set's iterator goes on to what is added.
    for (const it of reached) for (const imported of sheets.get(it)?.imports ?? []) reached.add(imported)
    const all = [...reached].flatMap((it) => sheets.get(it) ?? [])
    const isMissing = (name: string): boolean => defined.has(name) && !all.some(({ defines }) => defines.has(name))
    return !all.some(({ hasRules }) => hasRules) || all.some(({ uses }) => [...uses].some(isMissing))
  }
  const imported = new Set([...sheets.values()].flatMap(({ imports }) => imports))
  return new Set([...imported].filter((file) => sheets.has(file) && isDependent(file)))
}

function readSheet(sources: Sources, file: string): Sheet {
  const text = sources.bytes(file).toString().replace(COMMENT, '')
  const namesIn = (part: string): Set<string> =>
    new Set(part.match(NAME)?.map((name) => name.replace(/^@(mixin|include)\s+|\{/, '')))
  const imports = [...text.matchAll(IMPORT)]
    .flatMap(([, list = '']) => list.match(/[^\s"'(),]+(?=["')])/g) ?? [])
    .flatMap((name) => [folderOf(file), `${SOURCE_FOLDER}/assets`].map((folder) => posix.join(folder, name)))
    .flatMap((path) => [path, `${folderOf(path)}/_${nameOf(path)}`, `${path}/_index`])
    .flatMap((path) => [path, `${path}.${extensionOf(file)}`])
    .filter((path) => sources.idOf(path))
  // An import of plain CSS, or of a package, brings rules too.
  const hasRules = /\{|@(import|use|forward)/.test(text)
  return { imports, defines: namesIn(text.match(DEFINING)?.join(' ') ?? ''), uses: namesIn(text), hasRules }
}
