import { execFileSync, spawn } from 'node:child_process'
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, relative, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished } from 'vitest'
import { build } from '../../src/index.ts'

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url))
export const CLI = join(PROJECT, 'dist', 'cli.cjs')

/** A folder that is removed when the test ends. */
export function tempFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'plainsite-')))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }))
  return folder
}

/** Writes files below a folder. `null` removes one. */
export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    const file = join(folder, path)
    if (content === null) rmSync(file, { recursive: true, force: true })
    else {
      mkdirSync(dirname(file), { recursive: true })
      writeFileSync(file, content)
    }
  }
}

/** Every file below a folder, one character a byte, and every empty folder. */
export function snapshot(folder) {
  if (!existsSync(folder)) return {}
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).flatMap((entry) => {
    const file = join(entry.parentPath, entry.name)
    const path = relative(folder, file).replaceAll(sep, '/')
    if (!entry.isDirectory()) return [[path, entry.isFile() ? readFileSync(file, 'latin1') : '(link)']]
    return readdirSync(file).length ? [] : [[`${path}/`, '']]
  })
  return Object.fromEntries(entries.sort())
}

/** Runs a program to its end. */
export function run(program, args, { env = {}, input = '', ...options } = {}) {
  const child = spawn(program, args, { ...options, env: { ...process.env, ...env } })
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text
    })
  }
  child.stdin.on('error', () => {}).end(input)
  return new Promise((resolve, reject) => child.on('error', reject).on('close', (code) => resolve({ code, ...output })))
}

export const plainsite = (args, options) => run(process.execPath, [CLI, ...args], options)

export function git(cwd, ...args) {
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false']
  return execFileSync('git', [...identity, ...args], { cwd, encoding: 'utf8', stdio: 'pipe' })
}

/** The text of a post. */
export function post(fields, body = '') {
  const lines = Object.entries(fields).map(([key, value]) => `${key}: ${value}\n`)
  return `---\n${lines.join('')}---\n${body}\n`
}

/** The text of a routes.ts with this body. */
export const routes = (body) => `export default async function (site) {\n${body}\n}\n`

const DEFAULTS = {
  'routes.ts': routes("site.route('{dataId}.html', '**', 'post.html')"),
  'templates/post.html': '<h1><%= title %></h1><%~ content %>',
}

/** A site at a root. Files are written relative to `_src` and read relative to the output. */
export function siteAt(root) {
  const site = {
    root,
    dest: join(root, 'public'),
    write: (files) => writeFiles(join(root, '_src'), files),
    source: (path) => readFileSync(join(root, '_src', path), 'utf8'),
    read: (path) => readFileSync(join(site.dest, path), 'utf8'),
    has: (path) => existsSync(join(site.dest, path)),
    outputs: () => Object.keys(snapshot(site.dest)),
    build: (options) => build({ root, ...options }),
    cli: (...args) => plainsite(args, { cwd: root }),
    git: (...args) => git(root, ...args),
    commit() {
      if (!existsSync(join(root, '.git'))) site.git('init', '-b', 'main')
      writeFiles(root, { '.gitignore': '/public/\n' })
      site.git('add', '-A')
      site.git('commit', '--allow-empty', '-m', 'Change')
    },
    /** The message of a build that must fail. */
    async fault(options) {
      const error = await site.build(options).then(
        () => undefined,
        (thrown) => thrown,
      )
      expect(error?.name, error?.stack ?? 'the build should have failed').toBe('SiteError')
      return error.message
    },
  }
  return site
}

/** A site in a temporary folder. Unless `files` says otherwise, each post is routed to `{dataId}.html`. */
export function makeSite(files = {}) {
  const site = siteAt(tempFolder())
  site.write({ ...DEFAULTS, ...files })
  return site
}

export async function builtSite(files, options) {
  const site = makeSite(files)
  await site.build(options)
  return site
}

/** What a template prints on a page of its own, in a site with these files. */
export async function printed(template, files = {}, setup = '') {
  const site = await builtSite({
    'routes.ts': routes(
      `${setup}\nsite.route('{dataId}.html', '**', 'post.html')\nsite.route('out.txt', {}, 'out.txt')`,
    ),
    'templates/out.txt': template,
    ...files,
  })
  return site.read('out.txt')
}
