import { expect, test } from 'vitest'
import { render } from '../../src/index.ts'
import { CLI, makeSite, plainsite, post, routes, run, snapshot, tempFolder } from '../support/site.ts'

const files = { 'data/a.md': post({ title: 'A' }) }

test('help lists every command', async () => {
  const { code, stdout } = await plainsite(['help'])
  expect(code).toBe(0)
  for (const name of 'init newpost build serve clean routes check publish trash import worker'.split(' '))
    expect(stdout).toContain(`\n  ${name} `)
})

test.for([
  [['biuld'], 'Did you mean build'],
  [['build', '--loacl'], 'Did you mean --local'],
  [['newpost'], 'missing required argument'],
  [[], 'Usage'],
])('wrong usage exits with 2: %j', async ([args, message]) => {
  expect(await plainsite(args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(message) })
})

test('outside a site, a command says how to start one', async () => {
  expect(await plainsite(['build'], { cwd: tempFolder() })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('plainsite init'),
  })
})

test('build prints one line, and --json one object whatever the site logs or leaves running', async () => {
  const site = makeSite({
    ...files,
    'extensions/noisy.ts': routes("console.log('noise'); setInterval(() => {}, 1000)"),
  })
  const out = tempFolder()
  const { stdout, stderr } = await plainsite(['build', '--json', '-r', site.root, '--dest', '.'], { cwd: out })
  expect(JSON.parse(stdout)).toMatchObject({ rendered: ['a.html'], written: ['a.html'], removed: [] })
  expect(stderr).toMatch(/^noise\nRendered 1 page, wrote 1 file and removed 0 in [\d.]+ s; \. has 1 file\.\n$/)
  expect(Object.keys(snapshot(out))).toEqual(['a.html'])
})

test('a fault exits with 1, and is data under --json', async () => {
  const { code, stdout, stderr } = await makeSite({ ...files, 'templates/post.html': '<%= no.such %>' }).cli(
    'build',
    '--json',
  )
  expect(code).toBe(1)
  expect(JSON.parse(stdout).errors).toEqual([
    expect.objectContaining({ file: '_src/templates/post.html', line: 1, pages: ['a.html'] }),
  ])
  expect(stderr).toMatch(/^_src\/templates\/post.html:1 /)
})

test('routes lists URL, template and source', async () => {
  expect((await makeSite(files).cli('routes')).stdout).toBe(
    'URL      TEMPLATE   SOURCE\n/a.html  post.html  _src/data/a.md\n',
  )
})

test('render gives pages as text, and writes nothing', async () => {
  const site = makeSite({ ...files, 'data/b.md': '' })
  const before = snapshot(site.root)
  expect(await render({ root: site.root, paths: ['a'] })).toEqual({ 'a.html': '<h1>A</h1>' })
  expect(snapshot(site.root)).toEqual(before)
})

test.skipIf(process.platform !== 'linux')('a long build shows a bar on a terminal, and nowhere else', async () => {
  const site = makeSite({
    ...files,
    'extensions/slow.ts': routes('await new Promise((resolve) => setTimeout(resolve, 600))'),
  })
  const env = { NODE: process.execPath, CLI }
  expect((await run('script', ['-qec', '"$NODE" "$CLI" build', '/dev/null'], { cwd: site.root, env })).stdout).toMatch(
    /\[-{30}\] 0\/1/,
  )
  expect((await site.cli('build', '--all')).stderr).not.toContain('[')
})
