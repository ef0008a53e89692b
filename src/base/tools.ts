import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, statSync } from 'node:fs'
import { basename, delimiter, isAbsolute, join, resolve } from 'node:path'
import { stampOf, statIfPresent } from './files.ts'
import { digest } from './hash.ts'
import { remember } from './lazy.ts'
import { findPackage, optionalLibraries, packageRoot, versionsOf } from './package.ts'
import { isInside, relativePath, SOURCE_FOLDER } from './paths.ts'

/** Something that plainsite does not come with, and that shapes the output of a site that uses it. */
export type Tool = `library ${string}` | `program ${string}`

/** How these say their version. Any other program is known by its file. */
const VERSION_ARGUMENTS = new Map([
  ['pandoc', ['--version']],
  ['ruby', ['-rtilt', '-rrdoc', '-e', 'print RUBY_VERSION, " ", Tilt::VERSION, " ", RDoc::VERSION']],
])

/** A larger program would take too long to read in every build, and a new release of it is all but sure to differ in size. */
const LARGEST_SCRIPT = 4_000_000

const usedBySite = new Map<string, Map<Tool, string>>()
const versionsByStamp = new Map<string, string>()
/** Node keeps a library as it first loaded it, whatever is installed later. */
const loadedVersions = new Map<string, string>()

/** The tools that have shaped what is known of a site, with their versions. Every cache is written with them. */
export const toolsUsed = (root: string): Map<Tool, string> => remember(usedBySite, root, () => new Map())

/** Makes a tool an input of the site's pages and caches, and gives its version. */
export function useTool(root: string, tool: Tool): string {
  const version = versionOf(root, tool)
  toolsUsed(root).set(tool, version)
  return version
}

/** Makes a program an input. One in the site is named from its root, so that a clone asks about its own. */
export function useProgram(root: string, program: string): string {
  const isOwn = isAbsolute(program) && isInside(program, root)
  return useTool(root, `program ${isOwn ? `./${relativePath(root, program)}` : program}`)
}

/** For pages that are rendered in another process, which may use any. */
export function useEveryTool(root: string): void {
  for (const name of Object.keys(optionalLibraries)) useTool(root, `library ${name}`)
  for (const name of VERSION_ARGUMENTS.keys()) useTool(root, `program ${name}`)
}

/** The folder of an optional package that is about to be loaded. */
export function useLibrary(root: string, name: string): string | undefined {
  const version = useTool(root, `library ${name}`)
  const folder = findLibrary(root, name)
  if (folder) loadedVersions.set(folder, version)
  return folder
}

/** The version that this process would use now. It is empty for a tool that is not installed. */
export function versionOf(root: string, tool: Tool): string {
  const name = tool.slice(tool.indexOf(' ') + 1)
  if (tool.startsWith('program')) {
    const file = findProgram(root, name)
    return file ? whileUnchanged(file, () => versionOfProgram(root, name, file)) : ''
  }
  const folder = findLibrary(root, name)
  if (!folder) return ''
  return loadedVersions.get(folder) ?? whileUnchanged(join(folder, 'package.json'), () => versionsOf([folder]))
}

/** The site's own copy, else the one beside plainsite. */
function findLibrary(root: string, name: string): string | undefined {
  return findPackage(name, join(root, SOURCE_FOLDER)) ?? findPackage(name, packageRoot)
}

function findProgram(root: string, name: string): string | undefined {
  const folders = basename(name) === name ? (process.env.PATH ?? '').split(delimiter) : ['']
  const endings = process.platform === 'win32' ? ['', '.com', '.exe'] : ['']
  const paths = folders.flatMap((folder) => endings.map((ending) => resolve(root, folder, name + ending)))
  return paths.find((path) => existsSync(path) && statSync(path).isFile())
}

function versionOfProgram(root: string, name: string, file: string): string {
  const args = VERSION_ARGUMENTS.get(name)
  if (!args) return statSync(file).size > LARGEST_SCRIPT ? String(statSync(file).size) : digest(readFileSync(file))
  // The later lines name folders of this machine.
  return spawnSync(file, args, { cwd: root, encoding: 'utf8', windowsHide: true }).stdout?.split(/\r?\n/)[0] ?? ''
}

function whileUnchanged(file: string, find: () => string): string {
  const stats = statIfPresent(file)
  return remember(versionsByStamp, `${file} ${stats && stampOf(stats)}`, find)
}
