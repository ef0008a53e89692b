// A site that uses every kind of input, and the things that can happen to it.
import { existsSync, readFileSync, renameSync, statSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { snapshot, writeFiles } from '../support/site.ts'
import { ROUTES } from './features/core.ts'

/**
 * Each module in features/ adds to the site through its default export, every part of which is optional:
 *
 * - `files`: each path from `_src`, with the versions that it can have. It starts with the first; null is its absence.
 * - `routes`: lines for routes.ts, where `site` and `posts` are in scope.
 * - `bodies` and `fields`: more texts for posts, and more front-matter keys with their values.
 * - `steps`: by name, `{ weight, details, apply(site, step) }`, where `details` holds the step's arbitraries.
 * - `check(site)`: asserts whatever must hold after each build that succeeds.
 */
const MODULES = import.meta.glob('./features/*.ts', { eager: true, import: 'default' })
const moduleOf = (name) => MODULES[`./features/${name}.ts`]
export const FEATURES = Object.keys(MODULES)
  .map((path) => path.slice('./features/'.length, -'.ts'.length))
  .filter((name) => name !== 'core')

const FOLDERS = ['a', 'b', 'a/deep']
export const BODIES = [
  'First "one".\n\nSecond part.',
  'First "one".\n\nSecond half, with `code`.',
  '## Heading\n\n[link](../a/p1.md#top) ![](../a/pic.png) [rooted](/a/p2/)',
  '# Own title\n\nSum <%= site.tags.length %>.\n\n<!--more-->\n\n![](pic.png)',
]
const FIELDS = {
  title: ['One', 'Two', 'Uno', undefined],
  date: ['2020-01-01', '2020-01-31 23:00', '2020-02-01', '2021-05-05', '2999-01-01', undefined],
  tags: ['[x]', '[x, y]', '[X]', undefined],
  updated: ['2022-01-01', undefined],
  extra: ['yes', undefined],
  draft: [true, undefined],
  flags: ['hidden', undefined],
  layout: ['wide.html', 'none', undefined],
  aliases: ['/was/NAME', '/extra/NAME', undefined],
  permalink: ['/own/:title', undefined],
}

const pick = (values) => fc.constantFrom(...values)
const which = fc.nat(20)
const step = (kind, details = {}) => fc.record({ kind: fc.constant(kind), ...details })
const weighted = (weight, arbitrary) => ({ weight, arbitrary })

/** What the core and some features add up to. */
function partsOf(features, routes = ROUTES) {
  const modules = ['core', ...features].map(moduleOf)
  const merged = (part) => Object.assign({}, ...modules.map((module) => module[part]))
  const joined = (part) => modules.flatMap((module) => module[part] ?? [])
  const routesOf = (size) => routes.replace('PAGE_SIZE', size).replace('FEATURES', () => joined('routes').join('\n'))
  return {
    files: { 'routes.ts': [2, 3].map(routesOf), ...merged('files') },
    bodies: [...BODIES, ...joined('bodies')],
    fields: { ...FIELDS, ...merged('fields') },
    steps: merged('steps'),
    checks: joined('check'),
  }
}

function stepsFor({ files, bodies, fields, steps }) {
  const changing = Object.keys(files).filter((path) => files[path].length > 1)
  const ofFeatures = changing.filter((path) => !(path in moduleOf('core').files))
  const field = (key) => step('field', { which, key: fc.constant(key), value: pick(fields[key]) })
  return fc.oneof(
    weighted(5, step('body', { which, body: pick(bodies) })),
    weighted(8, pick(Object.keys(fields)).chain(field)),
    weighted(12, step('file', { path: pick(changing), which })),
    weighted(8, step('file', { path: pick(ofFeatures), which })),
    weighted(2, step('add', { folder: pick(FOLDERS), date: pick(FIELDS.date), body: pick(bodies) })),
    weighted(2, step('delete', { which })),
    weighted(1, step('restore')),
    weighted(2, step('move', { which, folder: pick(FOLDERS), renamed: fc.boolean() })),
    weighted(2, step('commit')),
    weighted(1, step('revert')),
    weighted(1, step('switch')),
    weighted(2, step('mode', { mode: pick(['local', 'drafts', 'future']) })),
    weighted(1, step('env', { word: pick(['a', 'b']) })),
    weighted(2, step('tamper', { which, how: pick(['remove', 'edit', 'disguise']) })),
    weighted(1, step('fail')),
    weighted(1, step('partial', { which, body: pick(bodies) })),
    ...Object.entries(steps).map(([kind, { weight = 1, details }]) => weighted(weight, step(kind, details))),
  )
}

/**
 * Stories of a site with these features and up to `others` more: the version that each file starts with, and the steps.
 * A few features at a time build far sooner than all, and each gets more of the steps.
 */
export const storiesWith = (names, others = 0) =>
  fc.subarray(FEATURES, { maxLength: others }).chain((more) => {
    const features = FEATURES.filter((name) => names.includes(name) || more.includes(name))
    const parts = partsOf(features)
    return fc.record({
      features: fc.constant(features),
      versions: fc.record(Object.fromEntries(Object.keys(parts.files).map((path) => [path, fc.nat(11)]))),
      steps: fc.array(stepsFor(parts), { minLength: 16, maxLength: 24 }),
    })
  })

/** A site that steps can be applied to. */
export class History {
  mode = {}
  #deleted = []
  #serial = 4
  #parts

  constructor(site, { features, versions }, routes = ROUTES) {
    this.site = site
    this.#parts = partsOf(features, routes)
    site.write(
      Object.fromEntries(
        Object.entries(this.#parts.files).map(([path, all]) => [path, all[versions[path] % all.length]]),
      ),
    )
    for (const n of [1, 2, 3, 4]) {
      this.#save(
        `data/${n < 4 ? 'a' : 'b'}/p${n}.md`,
        { title: `Post ${n}`, date: `2020-0${n}-01`, tags: '[x]' },
        BODIES[n - 1],
      )
    }
    site.commit()
    site.git('branch', 'other')
  }

  async apply(step) {
    const { site } = this
    const paths = Object.keys(snapshot(join(site.root, '_src'))).filter((path) => /^data\/.*\.md$/.test(path))
    const path = paths[step.which % paths.length]
    const needsPost = ['body', 'field', 'delete', 'move', 'partial'].includes(step.kind)
    if (needsPost && !path) return
    const [fields, body] = needsPost ? this.#load(path) : []
    switch (step.kind) {
      case 'body':
        return this.#save(path, fields, step.body)
      case 'field':
        return this.#save(path, { ...fields, [step.key]: step.value?.toString().replace('NAME', this.#serial++) }, body)
      case 'file': {
        const versions = this.#parts.files[step.path]
        return site.write({ [step.path]: versions[step.which % versions.length] })
      }
      case 'add':
        return this.#save(`data/${step.folder}/p${++this.#serial}.md`, { title: 'New', date: step.date }, step.body)
      case 'delete':
        this.#deleted.push([path, site.source(path)])
        return site.write({ [path]: null })
      case 'restore':
        return site.write(Object.fromEntries(this.#deleted.splice(-1)))
      case 'move': {
        const to = `data/${step.folder}/${step.renamed ? `p${++this.#serial}.md` : path.split('/').at(-1)}`
        if (existsSync(join(site.root, '_src', to))) return
        site.write({ [to]: '' })
        return renameSync(join(site.root, '_src', path), join(site.root, '_src', to))
      }
      case 'commit':
        return site.commit()
      case 'revert':
        site.commit()
        return site.git('revert', '--no-commit', 'HEAD')
      case 'switch':
        site.commit()
        return site.git('switch', site.git('branch', '--show-current').trim() === 'main' ? 'other' : 'main')
      case 'mode':
        this.mode[step.mode] = !this.mode[step.mode]
        return
      case 'env':
        process.env.PLAINSITE_TEST_WORD = step.word
        return
      case 'tamper':
        return this.#tamper(step)
      case 'fail':
        return this.#fail()
      case 'partial':
        this.#save(path, fields, step.body)
        site.write({ 'templates/parts/item.html': `near ${this.#serial++}` })
        // A fault here is the next build's too, where it is checked.
        return site.build({ ...this.mode, only: [path] }).catch(() => {})
      default:
        return this.#parts.steps[step.kind]?.apply(site, step)
    }
  }

  /** For after a build that succeeded. */
  check() {
    for (const check of this.#parts.checks) check(this.site)
  }

  #tamper({ which, how }) {
    const outputs = this.site.outputs()
    const path = outputs[(which * 7) % outputs.length]
    if (!path) return
    const file = join(this.site.dest, path)
    if (how === 'remove') return writeFiles(this.site.dest, { [path]: null })
    const { atime, mtime, size } = statSync(file)
    writeFileSync(file, how === 'edit' ? 'edited' : '#'.repeat(size))
    if (how === 'disguise') utimesSync(file, atime, mtime)
  }

  async #fail() {
    const { site } = this
    const [before, template] = [snapshot(site.dest), site.source('templates/visited.txt')]
    site.write({ 'templates/visited.txt': '<%= no.such %>', 'templates/parts/item.html': `near ${this.#serial++}` })
    await site.fault(this.mode)
    if (JSON.stringify(snapshot(site.dest)) !== JSON.stringify(before))
      throw new Error('A failed build changed the output.')
    site.write({ 'templates/visited.txt': template })
  }

  #load(path) {
    const [, head, ...rest] = readFileSync(join(this.site.root, '_src', path), 'utf8').split('---\n')
    return [
      Object.fromEntries(
        head
          .split('\n')
          .filter(Boolean)
          .map((line) => line.split(': ')),
      ),
      rest.join('---\n'),
    ]
  }

  #save(path, fields, body) {
    const head = Object.entries(fields).flatMap(([key, value]) => (value === undefined ? [] : `${key}: ${value}\n`))
    this.site.write({ [path]: `---\n${head.join('')}---\n${body}` })
  }
}
