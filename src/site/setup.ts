import type { FinishedBuild, Site } from '../api/index.ts'
import { fault, type Problem, SiteError } from '../base/errors.ts'
import { folderOf, nameOf, SOURCE_FOLDER } from '../base/paths.ts'
import type { Transforms } from '../render/transforms.ts'
import { ASSETS_FOLDER } from '../routing/assets.ts'
import type { Links } from '../routing/links.ts'
import type { Router } from '../routing/router.ts'
import type { RouteTable } from '../routing/table.ts'
import { isCodeFile, isController, type SiteCode } from '../sources/code.ts'
import type { Sources } from '../sources/sources.ts'
import type { Tracker } from '../tracking/tracker.ts'
import type { SiteContent } from './content.ts'

const EXTENSIONS_FOLDER = `${SOURCE_FOLDER}/extensions`

/** The modules that set the site up: the extensions and routes.ts in the order in which they run, then the controllers. */
export function setupModules(sources: Sources): string[] {
  const routes = ['ts', 'mts', 'js', 'mjs', 'tsx', 'jsx']
    .map((extension) => `${SOURCE_FOLDER}/routes.${extension}`)
    .find((path) => sources.idOf(path))
  if (!routes) {
    throw fault(
      'This file is missing, and it is what names every page.',
      '"plainsite init" writes one, and overwrites nothing.',
      {
        file: `${SOURCE_FOLDER}/routes.ts`,
      },
    )
  }
  const extensions = sources
    .list(EXTENSIONS_FOLDER)
    .filter((path) => folderOf(path) === EXTENSIONS_FOLDER && isCodeFile(path) && !/^[_.]/.test(nameOf(path)))
  return [...extensions, routes, ...sources.list(SOURCE_FOLDER).filter(isController)]
}

export interface SetupContext {
  sources: Sources
  code: SiteCode
  tracker: Tracker
  content: SiteContent
  table: RouteTable
  links: Links
  router: Router
  transforms: Transforms
  explain(error: unknown): Problem[]
}

type Later = () => void | Promise<void>

/** Runs the extensions and routes.ts, which fills the route table, and then what they left for later. */
export class Setup {
  /** Each routes the pages of a mounted folder. */
  readonly mounts: Later[] = []
  readonly afterRoutes: Later[] = []
  readonly afterBuild: Parameters<Site['afterBuild']>[0][] = []
  /** The text and inputs of the functions that pages call with no record of the call. routes.ts may choose among them. */
  readonly functions: string[] = []
  /** The engines that the site added, spelled out. */
  readonly engines: string[] = []
  readonly #context: SetupContext
  #modules = new Map<string, unknown>()

  constructor(context: SetupContext) {
    this.#context = context
  }

  async run(site: Site): Promise<void> {
    const { code, content, router, table, tracker, transforms, explain } = this.#context
    let running = `${SOURCE_FOLDER}/routes.ts`
    try {
      this.#modules = await code.run()
      for (const file of [...this.#modules.keys()].filter((path) => !isController(path))) {
        running = file
        await this.defaultExport(file, '(site: Site)')(site)
      }
      content.tree()
      this.#routeAssets()
      for (const later of this.mounts) await later()
      for (const later of this.afterRoutes) await later()
    } catch (error) {
      const problems = explain(error).map((problem) => ({ ...problem, file: problem.file ?? running }))
      throw new SiteError([...(await this.#laterFaults()), ...router.problems, ...problems])
    }

    const problems = [
      ...(await this.#laterFaults()),
      ...router.problems,
      ...table.clashes((origin) => code.placeOf(origin)),
    ]
    if (problems.length) throw new SiteError(problems)
    for (const page of table.pages) if (page.maker.kind === 'copy') table.replace(transforms.reaching(page))
    content.warnOfHoldingKeys()
    tracker.isSettingUp = false
  }

  async finish(build: FinishedBuild): Promise<void> {
    try {
      for (const callback of this.afterBuild) await callback(build)
    } catch (error) {
      throw new SiteError(this.#context.explain(error))
    }
  }

  /** The function that routes.ts, an extension or a controller exports. */
  defaultExport(file: string, parameters: string): (argument: unknown) => unknown {
    const exported = this.#modules.get(file)
    if (typeof exported === 'function') return exported as (argument: unknown) => unknown
    const remedy = `Write: export default function ${parameters} { … }`
    throw fault('This module has no function as its default export.', remedy, { file, line: 1 })
  }

  async #laterFaults(): Promise<Problem[]> {
    const { content, explain } = this.#context
    return [...new Set(await Promise.all(content.context.faults))].flatMap((error) => explain(error))
  }

  #routeAssets(): void {
    const { sources, table, links } = this.#context
    for (const source of sources.list(ASSETS_FOLDER)) {
      const page = links.assets.page(source)
      if (page) table.add(page)
      const url = (page ?? links.assets.page(links.assets.readyMade(source) ?? source))?.url
      if (url) links.urlsBySource.set(source, url)
    }
  }
}
