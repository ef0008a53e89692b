import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { onTestFinished } from 'vitest'
import { PROJECT, run, siteAt, tempFolder } from './site.ts'

const SHARED = join(PROJECT, '..', 'shared')

export const CORPORA = ['rust-blog', 'nullprogram', 'jekyll-news']

/** The path of a program. Without it a test is skipped, with how to install it; under CI it fails. */
export function needProgram(context, names, debianPackage) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin']
  const candidates = [names]
    .flat()
    .flatMap((name) => folders.flatMap((it) => [join(it, name), join(it, `${name}.exe`)]))
  const found = candidates.find(existsSync)
  return found ?? lacking(context, `${debianPackage} is not on the PATH. On Debian: apt-get install ${debianPackage}`)
}

export function needGems(context, ...gems) {
  const ruby = needProgram(context, 'ruby', 'ruby')
  const absent = gems.find((gem) => spawnSync(ruby, [`-r${gem}`, '-e', '']).status !== 0)
  if (absent) lacking(context, `Ruby has no ${absent} gem. On Debian: apt-get install ruby-${absent}`)
}

function lacking(context, message) {
  if (process.env.CI) throw new Error(message)
  console.warn(`Skipped "${context.task.name}": ${message}`)
  context.skip(message)
}

/** A path among the shared samples, which lie beside the checkout. Without them a test is skipped. */
export function needShared(context, ...parts) {
  const path = join(SHARED, ...parts)
  if (existsSync(path)) return path
  const message = `../shared/${parts.join('/')} is absent.`
  console.warn(`Skipped "${context.task.name}": ${message}`)
  context.skip(message)
}

/** Unpacks one of the real blogs. It makes a folder of its own name. */
export function unpackCorpus(context, name, folder) {
  const archive = needShared(context, 'corpora', `${name}.tar.gz`)
  mkdirSync(folder, { recursive: true })
  execFileSync('tar', ['-xzf', archive, '-C', folder])
}

/** The benchmark's site, with this many generated posts. */
export async function benchSite(context, count, kind = 'prose') {
  const site = siteAt(tempFolder())
  const from = needShared(context, 'bench', 'plainsite', '_src')
  const names = readdirSync(from, { recursive: true }).filter((name) => /\.\w+$/.test(name))
  site.write(Object.fromEntries(names.map((name) => [name, readFileSync(join(from, name))])))
  await run(process.execPath, [
    needShared(context, 'bench', 'corpus.mjs'),
    join(site.root, '_src', 'data'),
    String(count),
    kind,
  ])
  return site
}

/** A headless Chromium that is closed when the test ends. */
export async function openBrowser(context, flags = []) {
  const executablePath =
    process.env.CHROMIUM ?? needProgram(context, ['chromium', 'chromium-browser', 'google-chrome'], 'chromium')
  const { chromium } = await import('playwright-core')
  const browser = await chromium.launch({ executablePath, args: ['--disable-quic', ...flags] })
  onTestFinished(() => browser.close())
  return browser
}
