import { posix } from 'node:path'
import type { EngineFile } from '../api/index.ts'
import { fault, type Place, positionAt, type SiteError } from '../base/errors.ts'
import { once, remember } from '../base/lazy.ts'
import { normalName } from '../base/names.ts'
import { extensionOf, folderOf, isUnder, SOURCE_FOLDER, withoutExtension } from '../base/paths.ts'
import { suggest } from '../base/suggest.ts'
import type { PlainObject } from '../base/values.ts'
import { fieldOf } from '../content/fields.ts'
import { asTemplate, type Engines } from '../engines/registry.ts'
import { lineOfKey, parseFrontMatter } from '../sources/front-matter.ts'
import type { Files } from './files.ts'
import { compileChain, type Stages, type StagesContext } from './stages.ts'

export const TEMPLATES_FOLDER = `${SOURCE_FOLDER}/templates`

export interface Template {
  readonly file: EngineFile
  readonly source: string
  /** Its front matter, whose keys are defaults for bare names. */
  readonly fields: PlainObject
  readonly layout: { name: string; place: Place } | undefined
  readonly stages: () => Stages
}

/** Finds and compiles templates. A page depends on each path that was tried for it, found or not. */
export class Templates {
  readonly #files: Files
  readonly #engines: Engines
  readonly #context: StagesContext
  readonly #loaded = new Map<string, Template>()
  readonly #tried = new Map<string, string[]>()

  constructor(files: Files, context: StagesContext) {
    this.#files = files
    this.#engines = context.engines
    this.#context = context
  }

  /** Looks beside the file at `from`, then under `templates/`. A layout is never the file that names it. */
  find(name: string, from?: string, { isLayout = false } = {}): Template | undefined {
    const tried = remember(this.#tried, `${from} ${isLayout} ${name}`, () => {
      const candidates = this.#candidates(normalName(name), from, isLayout)
      const others = isLayout ? candidates.filter((path) => path !== from) : candidates
      const found = others.findIndex((path) => this.#files.value(path))
      return found < 0 ? [...others, ...candidates] : others.slice(0, found + 1)
    })
    const path = tried.find((it) => this.#files.has(it))
    return path === undefined ? undefined : remember(this.#loaded, path, () => this.#load(path))
  }

  notFound(name: string, kind: string, place?: Place): SiteError {
    const names = this.#files.sources.list(TEMPLATES_FOLDER).map((path) => path.slice(TEMPLATES_FOLDER.length + 1))
    const file = extensionOf(name) ? name : `${name}.html`
    const spellings = extensionOf(name) ? names : names.map(withoutExtension)
    const whole = names.find((it) => withoutExtension(it) === name)
    return fault(
      `There is no ${kind} "${name}".`,
      whole ? `Did you mean "${whole}"?` : suggest(name, spellings, `Create ${TEMPLATES_FOLDER}/${file}.`),
      place,
    )
  }

  #candidates(name: string, from: string | undefined, isLayout: boolean): string[] {
    const folders = from === undefined || name.startsWith('/') ? [TEMPLATES_FOLDER] : [folderOf(from), TEMPLATES_FOLDER]
    const paths = [...new Set(folders.map((folder) => posix.join(folder, name)))].filter((path) =>
      isUnder(path, SOURCE_FOLDER),
    )
    const extensions = [...new Set(['html', ...this.#engines.extensions('template')])]
    // Markup beside a page is another page, and beside a layout a partial, so it comes last and is no layout.
    const markups = isLayout ? [] : ['md', 'markdown', ...this.#engines.extensions('markup')]
    const spelled = (endings: string[]) => paths.flatMap((path) => endings.map((ending) => `${path}.${ending}`))
    return [...paths, ...spelled(extensions), ...spelled(markups).filter((path) => path !== from)]
  }

  #load(path: string): Template {
    const text = this.#files.sources.text(path)
    const parsed = parseFrontMatter(text, path, { isTemplate: true })
    const source = text.slice(parsed.bodyStart)
    const file = engineFile(this.#files, path, positionAt(text, parsed.bodyStart).line)
    const layout = String(fieldOf(parsed.fields, 'layout') ?? 'none')
    const extension = extensionOf(path)
    const { extensions } = this.#engines.chainOf(this.#engines.isModule(extension) ? withoutExtension(path) : path)
    const hasEngine =
      extensions[0] === extension &&
      !this.#engines.coreFormat(extension) &&
      this.#engines.get(extension)?.kind === 'template'
    const chain = [...(hasEngine ? [] : [asTemplate(extension)]), ...extensions].filter(
      (it) => this.#engines.coreFormat(it) !== 'html',
    )
    return {
      file,
      source,
      fields: parsed.fields,
      layout: isNone(layout) ? undefined : { name: layout, place: { file: path, line: lineOfKey(text, 'layout') } },
      stages: once(() => compileChain(this.#context, chain, source, file)),
    }
  }
}

export function isNone(layout: string): boolean {
  return /^(none|false|nil|null|)$/i.test(layout)
}

export function engineFile({ sources }: Files, path: string, firstLine = 1): EngineFile {
  return { path, absolutePath: sources.pathOnDisk(path), root: sources.root, firstLine }
}
