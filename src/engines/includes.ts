import { posix } from 'node:path'
import type { EngineContext, EngineFile } from '../api/index.ts'
import { fault, type SiteError } from '../base/errors.ts'
import { extensionOf, folderOf, isHtmlPath, SOURCE_FOLDER } from '../base/paths.ts'

export type SourceFile = EngineFile & { readonly source: string }

/** One run of a template, with the files that its language's own includes have brought in. */
export class Run {
  readonly context: EngineContext
  readonly file: EngineFile
  readonly #files = new Map<string, EngineFile>()

  constructor(context: EngineContext, file: EngineFile) {
    this.context = context
    this.file = file
  }

  fileAt(path: string | undefined): EngineFile {
    return this.#files.get(path ?? '') ?? this.file
  }

  /** Looks beside the file at `from`, then under `templates/`. A bare name is first given that file's extension. */
  find(name: string, from = this.file.path): SourceFile | undefined {
    const names = extensionOf(name) ? [name] : [`${name}.${extensionOf(from)}`, name]
    for (const candidate of names) {
      const found = this.#beside(candidate, from) ?? this.context.findTemplate(`/${candidate}`)
      if (!found) continue
      this.#files.set(found.path, found)
      return found
    }
    return undefined
  }

  #beside(name: string, from: string): SourceFile | undefined {
    if (name.startsWith('/')) return undefined
    const path = posix.join(folderOf(from), name)
    // The context looks beside the outermost file, and may answer from `templates/` instead.
    const found = this.context.findTemplate(posix.relative(`/${folderOf(this.file.path)}`, `/${path}`))
    return found?.path.startsWith(path.normalize()) ? found : undefined
  }
}

export function noTemplate(name: string): SiteError {
  return fault(`There is no template "${name}".`, `Create it beside this file, or under ${SOURCE_FOLDER}/templates.`)
}

const CLIENT_TEMPLATE = /<script\b.*?<\/script>/gis
const LANGUAGES = ['eta', 'ejs', 'erb rhtml', 'haml', 'liquid', 'njk jinja jinja2 j2', 'pug', 'slim slm', 'ts tsx jsx']

/** Whether a file is in a template language other than that of `own`. An HTML file whose only tags are Eta's is. */
export function isForeign(file: SourceFile, own: string): boolean {
  if (isHtmlPath(file.path))
    return !/\{[{%]/.test(file.source) && file.source.replace(CLIENT_TEMPLATE, '').includes('<%')
  const language = LANGUAGES.map((it) => it.split(' ')).find((it) => it.includes(extensionOf(file.path)))
  return language !== undefined && !language.includes(own)
}

/** Renders a template in any language, as `include` does in Eta. */
export function includeForeign({ context, file }: Run, found: EngineFile, locals: object): string {
  const include = context.lookup('include') as (name: string, locals: object) => string
  return include(posix.relative(`/${folderOf(file.path)}`, `/${found.path}`), locals)
}

/** Keeps the run at hand for a library that has no place for it. Rendering is synchronous, but it nests. */
export class Current<Value> {
  #value: Value | undefined

  get value(): Value {
    if (this.#value === undefined) throw fault('No page is being rendered.', 'Ask for the context in a filter or tag.')
    return this.#value
  }

  during<Result>(value: Value, work: () => Result): Result {
    const outer = this.#value
    this.#value = value
    try {
      return work()
    } finally {
      this.#value = outer
    }
  }
}
