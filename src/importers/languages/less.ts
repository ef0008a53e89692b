import { posix } from 'node:path'
import { folderOf, nameOf, withoutExtension } from '../../base/paths.ts'
import type { OldSite } from '../old-site.ts'

const IMPORT = /@import[^;"'\n]*["']([^"'\n]+)["']/g

const BRACKETS = /\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)/.source
const OPERAND = `(?:@[\\w-]+|\\d*\\.?\\d+[a-z%]*|[a-z]*${BRACKETS})`
/** Text in which a slash does not divide, or else a quotient. */
const QUOTIENT = new RegExp(
  `//.*|/\\*[^]*?\\*/|"[^"\\n]*"|'[^'\\n]*'|(?:url|calc)${BRACKETS}|\\bfont\\s*:[^;}]*|(?<![\\w.#@])(${OPERAND}(?: */ *${OPERAND})+)`,
  'g',
)

/**
 * Early Less divided without brackets, built a selector from an escaped text, and reached into a mixin that has
 * parameters, as in `#grid > .core > .span`. Today's Less does the last only if they all have defaults.
 */
export function portLess(source: string, allSources: string): string {
  return source
    .replace(/(\.[\w-]+)(\s*\()(\s*@[\w-]+(?:\s*[,;]\s*@[\w-]+)*\s*)(?=\)\s*\{)/g, (all, name, opening, parameters) =>
      allSources.includes(`${name} > .`) ? name + opening + parameters.replace(/@[\w-]+/g, '$&: 0') : all,
    )
    .replace(/\(~(["'])([^"'\n]*@\{[^"'\n]*)\1\)(?=\s*[{,])/g, '$2')
    .replace(QUOTIENT, (all, quotient?: string) => (quotient?.includes('@') ? `(${all})` : all))
}

/**
 * The parts of a Less library that the site does not use: nothing imports or links them, and they lie among files that
 * are imported. A server never compiled them, and alone they do not compile.
 */
export function unusedLess(old: OldSite): Set<string> {
  const sheets = old.list(/\.less$/)
  const imported = new Set(
    sheets.flatMap((path) =>
      Array.from(
        old
          .skim(path)
          .replace(/^\s*\/\/.*/gm, '')
          .matchAll(IMPORT),
        ([, name = '']) => posix.join(folderOf(path), name.replace(/(\.less)?$/, '.less')),
      ),
    ),
  )
  const libraries = new Set([...imported].map(folderOf))
  const others = sheets.filter((path) => !imported.has(path) && libraries.has(folderOf(path)))
  const texts = others.length
    ? old.list(/\.(slim|haml|erb|htmf?|html|md|liquid|rb|ya?ml)$/).map((path) => old.skim(path))
    : []
  const isLinked = (path: string): boolean =>
    texts.some((text) => text.includes(`${withoutExtension(nameOf(path))}.css`))
  return new Set(others.filter((path) => !isLinked(path) && !/^\s*@import\b/m.test(old.skim(path))))
}
