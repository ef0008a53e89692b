import type { SiteFile } from '../../api/index.ts'
import { once } from '../../base/lazy.ts'
import { extensionOf, withoutExtension } from '../../base/paths.ts'
import type { FileEntity, SiteFiles } from '../../content/files.ts'
import type { Engines } from '../../engines/registry.ts'
import type { Sources } from '../../sources/sources.ts'
import { entityOf } from '../../tracking/view.ts'
import { TEMPLATES_FOLDER, type Template, type Templates } from '../templates.ts'
import { ALIASES, BUILT_INS } from './built-ins.ts'
import type { BuiltIn } from './use.ts'

export const COMPONENTS_FOLDER = `${TEMPLATES_FOLDER}/components`

export interface CatalogueContext {
  sources: Sources
  siteFiles: SiteFiles
  templates: Templates
  engines: Engines
}

/** The components that a site has. A page depends on the files of the names that it asks for, and on no others. */
export class Catalogue {
  readonly #context: CatalogueContext

  constructor(context: CatalogueContext) {
    this.#context = context
  }

  find(name: string): Template | BuiltIn | undefined {
    const { siteFiles, templates } = this.#context
    const pathOf = (view: SiteFile): string => (entityOf(view) as FileEntity).file
    const paths = siteFiles.matching(COMPONENTS_FOLDER, `${name}.*`).map(pathOf)
    const own = paths.find((path) => this.#nameOf(path) === name)
    if (own) return templates.find(own.slice(TEMPLATES_FOLDER.length + 1))
    const alias = ALIASES.get(name)
    return alias ? this.find(alias) : BUILT_INS.get(name)
  }

  /** For suggestions. Asking is not a read. */
  readonly names = once((): string[] => {
    const own = this.#context.sources.list(COMPONENTS_FOLDER).flatMap((path) => this.#nameOf(path) ?? [])
    return [...own, ...BUILT_INS.keys(), ...ALIASES.keys()]
  })

  /** Nothing for a file that no engine reads, such as a stylesheet beside a component. */
  #nameOf(path: string): string | undefined {
    const { engines } = this.#context
    const { rest } = engines.chainOf(engines.isModule(extensionOf(path)) ? withoutExtension(path) : path)
    return rest === path ? undefined : rest.slice(COMPONENTS_FOLDER.length + 1)
  }
}
