import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
} from 'node:fs'
import { dirname, join, relative } from 'node:path'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { Places } from '../../src/builder/inputs.ts'
import { OutputFolder } from '../../src/builder/output-folder.ts'
import { build, clean, verify } from '../../src/index.ts'
import { routes, snapshot, tempFolder, writeFiles } from '../support/site.ts'

// For a long run: HISTORIES=500 SEED=7 npx vitest run nothing-lost
const numRuns = Number(process.env.HISTORIES ?? 6)
const seed = Number(process.env.SEED ?? 1990)

const folders = fc.constantFrom('img', 'lib/deep')
const paths = fc.constantFrom('LICENSE', 'a.html', 'img/b.png', 'img/c.html', 'lib/deep/d.html')
const step = (kind, fields = {}) => fc.record({ kind: fc.constant(kind), ...fields })
const steps = fc.record({
  next: fc.constantFrom('build', 'build', 'build', 'clean', 'wait'),
  change: fc.oneof(
    ...['make', 'make', 'asset', 'asset', 'copyIn', 'copyIn', 'moveOut', 'drop', 'drop', 'load', 'linkFile'].map(
      (kind) => step(kind, { path: paths }),
    ),
    ...['linkIn', 'linkIn', 'linkOut'].map((kind) => step(kind, { path: folders, isAsset: fc.boolean() })),
    ...['unlink', 'post', 'forget', 'firstRelease'].map((kind) => step(kind)),
  ),
})

const entryAt = (path) => {
  try {
    return lstatSync(path)
  } catch {
    return undefined
  }
}

/** Someone who keeps files of their own in the output folder. `made` has the text of each that they did not destroy. */
class User {
  made = new Set()
  #links = []
  #count = 0

  constructor(folder, dest) {
    this.root = join(folder, 'site')
    this.dest = join(this.root, dest)
    this.away = join(folder, 'site', 'away')
    writeFiles(this.root, {
      '_src/config.yml': `dest: ${dest}`,
      '_src/routes.ts': routes("site.route('{dataId}.html', '**', 'post.html')"),
      '_src/templates/post.html': '<%~ content %>',
      '_src/data/post.md': 'Post',
    })
  }

  #put(file, text = `made ${++this.#count}`) {
    if (existsSync(file)) this.made.delete(readFileSync(file, 'utf8'))
    rmSync(file, { force: true })
    writeFiles(dirname(file), { [relative(dirname(file), file)]: text })
    return text
  }

  #link(link, target) {
    if (entryAt(link)) return
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(relative(dirname(link), target), link)
    this.#links.push(link)
  }

  apply({ kind, path = '', isAsset }) {
    const [output, asset] = [join(this.dest, path), join(this.root, '_src/assets', path)]
    const isPlain = (file) => entryAt(file)?.isFile()
    const isLinked = this.#links.some((link) => asset.startsWith(link))
    if (kind === 'make') this.made.add(this.#put(output))
    if (kind === 'asset' && !isLinked) this.#put(asset, `asset ${++this.#count}`)
    if (kind === 'copyIn' && !isLinked && isPlain(output))
      writeFiles(this.root, { [`_src/assets/${path}`]: readFileSync(output) })
    if (kind === 'drop' && !isLinked) rmSync(asset, { force: true })
    if (kind === 'moveOut' && !isLinked && isPlain(asset)) {
      const text = this.#put(output, readFileSync(asset, 'utf8'))
      renameSync(asset, output)
      this.made.add(text)
    }
    if (kind === 'load' && path.endsWith('.html')) {
      if (!existsSync(output)) this.made.add(this.#put(output))
      this.#put(join(this.root, '_src/templates/post.html'), `<%= site.load('../${relative(this.root, output)}') %>`)
    }
    if (kind === 'linkFile' && !isLinked && isPlain(output)) this.#link(asset, output)
    if (kind === 'linkIn') {
      mkdirSync(output, { recursive: true })
      this.#link(isAsset ? asset : join(this.root, '_src/linked', path), output)
    }
    if (kind === 'linkOut' && !entryAt(output)) {
      this.made.add(this.#put(join(this.away, `_${this.#count}`, 'c.html')))
      this.#link(output, join(this.away, `_${this.#count - 1}`))
    }
    if (kind === 'unlink') {
      for (const link of this.#links.splice(0)) if (entryAt(link)?.isSymbolicLink()) rmSync(link)
      this.#put(join(this.root, '_src/templates/post.html'), '<%~ content %>')
    }
    if (kind === 'post') this.#put(join(this.root, '_src/data/post.md'), `Post ${++this.#count}`)
    const records = join(this.root, '.plainsite/outputs')
    if (kind === 'forget') rmSync(records, { recursive: true, force: true })
    for (const name of kind === 'firstRelease' && existsSync(records) ? readdirSync(records) : []) {
      const { version, dest, files } = JSON.parse(readFileSync(join(records, name), 'utf8'))
      writeFiles(records, { [name]: JSON.stringify({ version, dest, files: files.map((row) => row.slice(0, 3)) }) })
    }
  }
}

/** Every file below a folder, with no link followed. */
const filesIn = (folder) =>
  readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name)
    return entry.isDirectory() ? filesIn(path) : entry.isFile() ? [[path, readFileSync(path, 'utf8')]] : []
  })

const orFault = (promise) =>
  promise.catch((error) => {
    if (error.name !== 'SiteError') throw error
    return error
  })

/** What the site's sources come to, built where no file is in the way. */
async function fromNothing(user, folder) {
  const [root, dest] = ['copy', 'fresh'].map((name) => join(folder, name))
  for (const it of [root, dest]) rmSync(it, { recursive: true, force: true })
  cpSync(user.root, root, { recursive: true, verbatimSymlinks: true, filter: (path) => !path.endsWith('.plainsite') })
  return (await orFault(build({ root, dest }))) instanceof Error ? undefined : snapshot(dest)
}

async function follow(folder, dest, history) {
  rmSync(folder, { recursive: true, force: true })
  const user = new User(folder, dest)
  const { root } = user
  let [built, before] = [0, {}]
  for (const { change, next } of history) {
    const where = `after ${JSON.stringify(change)} and ${next}`
    user.apply(change)
    if (change.kind === 'forget') before = {}
    if (next === 'wait') continue
    const expected = await fromNothing(user, folder)
    if (next === 'clean') await orFault(clean({ root, confirm: () => true }))
    const result = await orFault(build({ root }))
    const files = filesIn(root)
    const texts = new Set(files.map(([, text]) => text))
    expect(
      [...user.made].filter((text) => !texts.has(text)),
      `lost ${where}`,
    ).toEqual([])
    expect(await fromNothing(user, folder), `the sources changed ${where}`).toEqual(expected)
    if (result instanceof Error) {
      if (expected) expect(result.message, where).toMatch(/the site reads|in the way/)
      continue
    }
    built++
    const outputs = Object.keys(expected).map((path) => [path, readFileSync(join(user.dest, path), 'latin1')])
    expect(Object.fromEntries(outputs), where).toEqual(expected)
    const { missing, different, extra } = await verify({ root })
    // What the user put there may be extra. An output of the last build, as that left it, may not.
    const isLeft = (path) =>
      !user.made.has(before[path]) && before[path] === readFileSync(join(user.dest, path), 'latin1')
    const left = extra.filter((path) => (next === 'clean' ? !before[path] : path in before && isLeft(path)))
    expect([...missing, ...different, ...left], where).toEqual([])
    before = expected
  }
  return built
}

function checkHistories(runs, onBuilt = () => {}) {
  const folder = tempFolder()
  const histories = fc.array(steps, { minLength: 12, maxLength: 20 })
  const property = fc.asyncProperty(fc.constantFrom('.', 'public'), histories, async (dest, history) => {
    onBuilt(await follow(folder, dest, history))
  })
  return fc.assert(property, { seed, numRuns: runs, endOnFailure: true, includeErrorInReport: true })
}

const onUnix = test.skipIf(process.platform === 'win32')

onUnix(
  'after any history in the output folder, the outputs are right and no file of the user is lost',
  { timeout: numRuns * 200_000 },
  async () => {
    let built = 0
    await checkHistories(numRuns, (count) => (built += count))
    expect(built, 'most states must be ones that build').toBeGreaterThan(numRuns * 5)
  },
)

onUnix.for([
  ['what the site reads is not spared', Places.prototype, 'covers', () => false, /the sources changed after/],
  [
    'the right bytes make a file ours',
    OutputFolder.prototype,
    'needsCopy',
    OutputFolder.prototype.holdsStranger,
    /lost after/,
  ],
])('that check fails when %s', { timeout: 600_000 }, async ([, prototype, method, sabotage, failure]) => {
  const spy = vi.spyOn(prototype, method).mockImplementation(sabotage)
  onTestFinished(() => spy.mockRestore())
  await expect(checkHistories(200)).rejects.toThrow(failure)
})
