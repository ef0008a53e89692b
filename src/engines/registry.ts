import type { Engine } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { extensionOf, withoutExtension } from '../base/paths.ts'
import type { CoreFormat } from '../markup/markdown.ts'
import { etaEngine } from './eta.ts'
import { STANDARD_ENGINES } from './standard.ts'

const CORE_FORMATS = new Map<string, CoreFormat>([
  ...['md', 'markdown', 'mkd', 'mdown'].map((extension) => [extension, 'markdown'] as const),
  ...['html', 'htm', 'htmf'].map((extension) => [extension, 'html'] as const),
])

export interface Chain {
  /** In the order in which they run. */
  extensions: string[]
  /** The path without them. */
  rest: string
}

/** These name what a file is, so a chain never takes them off. */
const OUTPUT_EXTENSIONS = /^(xml|json|txt|svg|css|js)$/
export const MODULE_EXTENSIONS = ['ts', 'tsx', 'jsx']
const AS_TEMPLATE = 'template:'

/** The stage that runs a file as a template, whatever else its extension means: by default, through Eta. */
export const asTemplate = (extension: string): string => AS_TEMPLATE + extension

/** Which engine reads which extension, for templates, layouts, pages, bodies and assets alike. */
export class Engines {
  readonly #engines = new Map<string, Engine>([['eta', etaEngine], ...Object.entries(STANDARD_ENGINES)])

  register(extension: string, engine: Engine): void {
    if (typeof engine?.compile !== 'function' || !['template', 'markup', 'asset'].includes(engine.kind)) {
      throw fault(
        `This is not an engine for "${extension}".`,
        "Pass { kind: 'template', 'markup' or 'asset', compile(source, file) }.",
      )
    }
    this.#engines.set(extension.replace(/^\./, '').toLowerCase(), engine)
  }

  get(extension: string): Engine | undefined {
    const engine = this.#engines.get(extension)
    if (engine || !extension.startsWith(AS_TEMPLATE)) return engine
    const own = this.#engines.get(extension.slice(AS_TEMPLATE.length))
    return own?.kind === 'template' ? own : etaEngine
  }

  /** Whether templates with this extension are modules. A site may have given JSX an engine of its own. */
  isModule(extension: string): boolean {
    return extension === 'ts' || (MODULE_EXTENSIONS.includes(extension) && this.get(extension)?.kind !== 'template')
  }

  /** Markdown or HTML, unless the site gave the extension an engine of its own. */
  coreFormat(extension: string): CoreFormat | undefined {
    return this.#engines.get(extension)?.kind === 'markup' ? undefined : CORE_FORMATS.get(extension)
  }

  /**
   * Reads a file's extensions from right to left: `a.md.eta` is Eta and then Markdown. Markup ends the chain, so
   * `x.aspx.md` keeps its name, as does `why.liquid.md`.
   */
  chainOf(path: string): Chain {
    const extensions: string[] = []
    let rest = path
    for (let extension = extensionOf(rest); ; extension = extensionOf(rest)) {
      const kind = this.coreFormat(extension) ? 'markup' : this.get(extension)?.kind
      if ((kind !== 'markup' && kind !== 'template') || OUTPUT_EXTENSIONS.test(extension)) break
      extensions.push(extension)
      rest = withoutExtension(rest)
      if (kind === 'markup') break
    }
    return { extensions, rest }
  }

  extensions(kind: Engine['kind']): string[] {
    return [...this.#engines]
      .filter(([, engine]) => engine.kind === kind)
      .map(([name]) => name.replace(AS_TEMPLATE, ''))
  }
}
