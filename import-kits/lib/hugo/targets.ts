// The `target` of a cascade or of a permalink, which picks pages by their path, kind and language.
import { at, textsOf } from './settings.ts'

function matches(glob: unknown, text: string): boolean {
  const marks: Record<string, string> = { '**': '.*', '*': '[^/]*', '?': '.', '{': '(', '}': ')', ',': '|' }
  const source = String(glob || '**').replace(/\*\*|[^\w\s/-]/g, (mark) => marks[mark] ?? `\\${mark}`)
  return new RegExp(`^(${source})$`, 'i').test(text)
}

/** Whether `sites.matrix` has a place for these languages, roles and versions. In its lists, `! ` excludes. */
export function isInMatrix(sites: unknown, names: Record<string, string> = {}): boolean {
  return Object.entries(names).every(([dimension, name]) => {
    const globs = textsOf(at(sites, 'matrix', dimension))
    const first = globs.find((it) => matches(it.replace(/^! /, ''), name))
    return first ? !first.startsWith('! ') : globs.every((it) => it.startsWith('! '))
  })
}

export function isTarget(rule: unknown, { path, kind, lang }: { path: string; kind: string; lang: string }): boolean {
  const target = at(rule, 'target') ?? at(rule, '_target')
  return (
    [path, path.replaceAll(' ', '-'), `${path}.md`].some((it) => matches(at(target, 'path'), `/${it}`)) &&
    Object.entries({ kind, lang, environment: 'production' }).every(([key, it]) => matches(at(target, key), it)) &&
    isInMatrix(at(target, 'sites'), { languages: lang })
  )
}
