// The files of Hugo's content folders: where each goes, its language, and its front matter.
import picomatch from 'picomatch'
import { looseGet } from '../../base/names.ts'
import { folderOf, isUnder, nameOf } from '../../base/paths.ts'
import { parseFrontMatter } from '../../sources/front-matter.ts'
import { attempt, type Document, readDocument } from '../document.ts'
import type { OldSite } from '../old-site.ts'
import type { Plan } from '../plan.ts'
import { at, type Config, type Language, mountedAt, textsOf, tidy } from './config.ts'

export const PAGE = /\.(md|markdown|mdown|html?)$/i
export const OTHER_MARKUP = /\.(adoc|asciidoc|ad|org|rst|pandoc|pdc|mmark)$/i

export interface Source {
  from: string
  /** From the top of the content. */
  within: string
  /** From `_src`. */
  to: string
  language: Language
}

export interface Page extends Source {
  document: Document
  /** Without language, extension or `/index`. Its translations share it. */
  path: string
  kind: 'branch' | 'bundle' | 'single'
}

function read(old: OldSite, path: string): Document {
  const text = old.skim(path)
  if (!/^\s*(\+\+\+|\{\s*")/.test(text)) return readDocument(old, path)
  const { value, problem } = attempt(() => parseFrontMatter(old.text(path), path))
  if (value) return { path, fields: value.fields, body: text.slice(value.bodyStart) }
  // Whether it was a draft cannot be known.
  return { path, fields: { draft: true }, body: '', unreadable: problem }
}

function ignoring({ old }: Plan, patterns: string[]): (path: string) => boolean {
  const expressions = patterns.map((it) => {
    try {
      return new RegExp(it.replace(/^\(\?i\)/, '').replace(/\\z$/, '$'), it.startsWith('(?i)') ? 'i' : '')
    } catch {
      // To publish too little is the lesser harm.
      return /./
    }
  })
  return (path) => expressions.some((it) => it.test(`${old.root.replaceAll('\\', '/')}/${path}`) || it.test(path))
}

/** Whether a mount's own patterns leave a file out. Since Hugo 0.153 they are one list, in which `! ` excludes. */
function isExcluded(mount: unknown, path: string, { edition }: Config): boolean {
  for (const [dimension, name] of Object.entries(edition)) {
    const globs = textsOf(at(mount, `sites.matrix.${dimension}`))
    const isNamed = (glob: string): boolean => picomatch.isMatch(name, glob.replace(/^! /, ''), { nocase: true })
    if (globs.length && (globs.find(isNamed) ?? '! ').startsWith('! ')) return true
  }
  const files = textsOf(at(mount, 'files'))
  const excluded = [...textsOf(at(mount, 'excludefiles')), ...files.flatMap((it) => /^! (.*)/.exec(it)?.[1] ?? [])]
  const included = [...textsOf(at(mount, 'includefiles')), ...files.filter((it) => !it.startsWith('! '))]
  const matches = (glob: string): boolean => {
    const pattern = glob.replace(/^\//, '').replace(/\*\*(?=[^/])/, '**/*')
    return picomatch.isMatch(path, [pattern, `${pattern}/**`], { dot: true, nocase: true })
  }
  return excluded.some(matches) || (included.length > 0 && !included.some(matches))
}

/** Sets aside what `ignoreFiles` and the mounts exclude. */
export function keepIgnored(plan: Plan, config: Config): void {
  const isIgnored = ignoring(plan, textsOf(config.get('ignorefiles')))
  const folders = [...contentFolders(config), ...config.mounts('data', 'datadir')]
  for (const path of folders.flatMap(({ source }) => plan.remaining(source)).filter(isIgnored))
    plan.keep(path, 'Hugo passed over it, because of ignoreFiles.')
  const mounts = [config.get('module.mounts') ?? []].flat().map((it) => ({ it, source: tidy(at(it, 'source')) }))
  for (const path of mounts.flatMap(({ source }) => plan.remaining(source))) {
    const holding = mounts.filter(({ source }) => isUnder(path, source))
    if (holding.every(({ it, source }) => isExcluded(it, path.slice(source.length + 1), config)))
      plan.keep(path, 'Hugo passed over it, because its mount excludes it.')
  }
}

/** The deepest first, since one language's folder may lie in another's. */
function contentFolders(config: Config): ReturnType<Config['mounts']> {
  const own = config.languages.flatMap(({ folder, code }) => (folder ? { source: folder, within: '', lang: code } : []))
  const shared = own.length < config.languages.length ? config.mounts('content', 'contentdir') : []
  const ofThemes = config.roots.slice(1).map((root) => ({ source: `${root}content`, within: '' }))
  return [...own, ...shared, ...ofThemes].sort((a, b) => b.source.length - a.source.length)
}

export function findSources(plan: Plan, config: Config): { pages: Page[]; others: Source[] } {
  const folders = contentFolders(config)
  const named = (code?: string): Language | undefined => config.languages.find((it) => it.code === code?.toLowerCase())
  const pages: Page[] = []
  const others: Source[] = []
  for (const from of plan.remaining()) {
    const folder = folders.find((it) => isUnder(from, it.source))
    if (!folder || /(^|\/)\./.test(from)) continue
    const within = mountedAt(folder, from)
    const ofName = named(/\.([\w-]+)\.\w+$/.exec(within)?.[1])
    const language = ofName ?? named(folder.lang) ?? config.languages[0]
    const top = folder.lang && config.published.length > 1 ? `data/${folder.lang}` : 'data'
    const source = { from, within, language, to: `${top}/${within}` }
    const document = PAGE.test(from) ? read(plan.old, from) : undefined
    if (language.isDisabled)
      plan.keep(from, `Hugo did not publish it, since the language ${language.code} is disabled.`)
    else if (/(^|\/)_content\.([\w-]+\.)?gotmpl$/.test(from))
      plan.keep(from, 'The pages that this content adapter made are missing. Route their data in routes.ts.')
    else if (!document || (/\.html?$/i.test(from) && !/^\s*(---|\+\+\+|\{)/.test(plan.old.skim(from))))
      others.push(source)
    else {
      const stem = within.replace(ofName ? /\.[\w-]+\.\w+$/ : /\.\w+$/, '')
      const name = nameOf(stem)
      const kind = name === '_index' || stem === 'index' ? 'branch' : name === 'index' ? 'bundle' : 'single'
      const renamed = source.to.replace(/\/_(index\.[^/]+)$/, '/$1')
      // With one language, nothing would take its code off the name.
      const to = ofName && config.published.length === 1 ? renamed.replace(/\.[\w-]+(\.\w+)$/, '$1') : renamed
      pages.push({ ...source, to, document, kind, path: kind === 'single' ? stem : folderOf(stem) })
    }
  }
  return { pages, others }
}

export const fieldIn = ({ document }: Page, ...keys: string[]): unknown =>
  keys.map((key) => looseGet(document.fields, key)).find((it) => it !== undefined && it !== null && it !== '')
