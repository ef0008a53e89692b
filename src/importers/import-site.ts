import { resolve } from 'node:path'
import { editorFiles, ensureRepository } from '../authoring/init.ts'
import { fault, UsageError } from '../base/errors.ts'
import { realPath, statIfPresent } from '../base/files.ts'
import { compareText } from '../base/names.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'
import { suggest } from '../base/suggest.ts'
import { presentable } from '../site/presentable.ts'
import { moduleOf } from './code.ts'
import { hexo } from './hexo/index.ts'
import { hugo } from './hugo/index.ts'
import type { Importer, Kind } from './importer.ts'
import { hardwired } from './kinds/hardwired.ts'
import { jekyll } from './kinds/jekyll.ts'
import { jenner } from './kinds/jenner.ts'
import { kelvin } from './kinds/kelvin.ts'
import { plainsite } from './kinds/plainsite.ts'
import { serif } from './kinds/serif.ts'
import { stasis } from './kinds/stasis.ts'
import { OldSite } from './old-site.ts'
import { installCommand, notePrograms, packagesFor } from './packages.ts'
import { type Content, Plan } from './plan.ts'
import { describeImport, type ImportResult, REPORT_FILE } from './report.ts'
import { addStandIns } from './stand-ins.ts'
import { refuseUnsafeRoot, writeSite } from './write-site.ts'

export interface ImportOptions {
  /** The old site's folder. It is never changed. */
  source: string
  /** Its generator. Default: the one that its files point to. */
  from?: Kind
  /** The new site's folder, which must have no `_src`. Default: the working directory. */
  root?: string
}

/** The first that recognises a site has it, so those with the more telling signs come first. */
const IMPORTERS = [plainsite, hardwired, serif, jenner, kelvin, hexo, hugo, jekyll, stasis]
const KINDS = IMPORTERS.map((it) => it.kind)

/** Writes a plainsite site from one made for another generator, without running any of its code. */
export async function importSite({ source, from, root = '.' }: ImportOptions): Promise<ImportResult> {
  if (typeof source !== 'string' || !source) throw new UsageError('Name the folder of the old site as "source".')
  const named = IMPORTERS.find((it) => it.kind === from?.toLowerCase())
  if (from !== undefined && !named)
    throw new UsageError(
      `There is no importer for "${from}". ${suggest(from, KINDS, `Use one of: ${KINDS.join(', ')}.`)}`,
    )
  try {
    const [oldRoot, newRoot] = [realPath(resolve(source)), realPath(resolve(root))]
    if (!statIfPresent(oldRoot)?.isDirectory())
      throw fault(`There is no folder ${oldRoot}.`, "Name the old site's folder.")
    refuseUnsafeRoot(oldRoot, newRoot)
    const old = new OldSite(oldRoot)
    const result = write(planFor(old, named ?? recognise(old)), newRoot)
    await ensureRepository(newRoot)
    return result
  } catch (error) {
    throw presentable(error, resolve(source))
  }
}

function recognise(old: OldSite): Importer {
  const importer = IMPORTERS.find((it) => it.recognises(old))
  if (importer) return importer
  throw fault(
    `${old.root} does not look like a site that can be imported.`,
    `Name its top folder, or say what it is with --from: ${KINDS.join(', ')}.`,
  )
}

function planFor(old: OldSite, importer: Importer): Plan {
  const plan = new Plan(old, importer)
  plan.leave(plan.remaining(/^(Gemfile(\.lock)?|\.ruby-version)$/), "the old generator's list of gems")
  plan.leave(plan.remaining(/^\.git(ignore|attributes|modules)$/), 'git settings for the old layout')
  importer.describe(old, plan)
  addStandIns(plan)
  // Such a file may hold a secret, which a copy could put in a repository.
  plan.leave(plan.remaining(/(^|\/)\./), 'hidden, and not published')
  for (const path of plan.remaining())
    plan.keep(path, `${importer.name} did not publish it. Move it where you want it, or delete it.`)

  const isMounted = plan.routes.paragraphs.some((code) => code.includes("site.mount('pages'"))
  if (!isMounted && [...plan.files.keys()].some((path) => path.startsWith('pages/'))) plan.route("site.mount('pages')")
  plan.add('routes.ts', moduleOf('site', 'Site', plan.routes.paragraphs.join('\n\n'), plan.routes.imports))
  notePrograms(plan)
  return plan
}

function write(plan: Plan, root: string): ImportResult {
  const dependencies = packagesFor(plan)
  const result: ImportResult = {
    kind: plan.importer.kind,
    root,
    files: [...plan.account.values()].sort((a, b) => compareText(a.path, b.path)),
    notes: plan.notes,
    install: installCommand(root, dependencies),
  }
  const files = new Map<string, Content>(editorFiles())
  for (const [path, content] of plan.files) files.set(`${SOURCE_FOLDER}/${path}`, content)
  files.set(REPORT_FILE, `${describeImport(result, { brief: false })}\n`)
  files.set('.gitignore', '/public/\nnode_modules/\n')
  // Without one, npm would install into whichever folder above has one, and another machine would not know what to install.
  if (Object.keys(dependencies).length)
    files.set('package.json', `${JSON.stringify({ private: true, dependencies }, null, 2)}\n`)
  writeSite(plan.old.root, root, files)
  return result
}
