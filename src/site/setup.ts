import { fault, SiteError } from '../base/errors.ts'
import { folderOf, nameOf, SOURCE_FOLDER } from '../base/paths.ts'
import { ASSETS_FOLDER, assetPage } from '../routing/assets.ts'
import { isCodeFile, isController } from '../sources/code.ts'
import type { Sources } from '../sources/sources.ts'
import type { Workshop } from './workshop.ts'

const EXTENSIONS_FOLDER = `${SOURCE_FOLDER}/extensions`

/** The modules that set the site up: the extensions and routes.ts in the order in which they run, then the controllers. */
export function setupModules(sources: Sources): string[] {
  const routes = ['ts', 'mts', 'js', 'mjs']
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

/** Runs the extensions and routes.ts, which fills the route table. */
export async function runSetup(parts: Workshop): Promise<void> {
  const { code, site, setup, router, table, tracker } = parts
  let running = `${SOURCE_FOLDER}/routes.ts`
  try {
    setup.modules = await code.run()
    for (const file of [...setup.modules.keys()].filter((path) => !isController(path))) {
      running = file
      await parts.defaultExport(file, '(site: Site)')(site)
    }
    parts.tree()
    addAssets(parts)
    for (const mount of parts.mounts) await mount.route()
    for (const callback of setup.afterRoutes) await callback()
  } catch (error) {
    const problems = parts.explain(error).map((problem) => ({ ...problem, file: problem.file ?? running }))
    throw new SiteError([...router.problems, ...problems])
  }

  const problems = [...router.problems, ...table.clashes((origin) => code.placeOf(origin))]
  if (problems.length) throw new SiteError(problems)
  tracker.isSettingUp = false
}

function addAssets({ sources, table, engines, links }: Workshop): void {
  for (const source of sources.list(ASSETS_FOLDER)) {
    const page = assetPage(
      { table, engines, respellsLinks: links.respells },
      source,
      source.slice(ASSETS_FOLDER.length + 1),
    )
    if (!page) continue
    table.add(page)
    links.urlsBySource.set(source, page.url)
  }
}
