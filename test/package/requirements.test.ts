import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { makeSite, PROJECT, plainsite, routes, writeFiles } from '../support/site.ts'

const { peerDependencies } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'))

test('a Node that cannot require an ES module is named, and no post is blamed', async () => {
  const site = makeSite({ 'data/a.md': 'A' })
  const real = Object.getOwnPropertyDescriptor(process.versions, 'node')
  onTestFinished(() => Object.defineProperty(process.versions, 'node', real))
  const pretend = (value) => Object.defineProperty(process.versions, 'node', { ...real, value })
  for (const version of ['18.20.8', '20.18.3', '21.7.3', '22.11.0']) {
    pretend(version)
    expect(await site.fault()).toMatch(new RegExp(`^This is Node ${version}\\. .*20\\.19.*22\\.12`))
  }
  for (const version of ['20.19.0', '22.12.0', '24.0.0']) {
    pretend(version)
    expect((await site.build()).outputs).toBe(1)
  }
  const env = { NODE_OPTIONS: '--no-experimental-require-module' }
  const refused = await plainsite(['init'], { cwd: site.root, env })
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(/^Node has been told not to/) })
})

test.for([
  ['nunjucks', 'njk'],
  ['liquidjs', 'liquid'],
  ['pug', 'pug'],
])('another version of %s is refused before it is loaded', async ([name, extension]) => {
  const site = makeSite({
    'routes.ts': routes(`site.route('a.html', {}, 'a.${extension}')`),
    [`templates/a.${extension}`]: 'a',
  })
  writeFiles(site.root, { [`node_modules/${name}/package.json`]: JSON.stringify({ name, version: '99.1.0' }) })
  const message = await site.fault()
  expect(message).toContain(`${name} 99.1.0 is installed`)
  expect(message).toContain(`npm install --save-exact ${name}@${peerDependencies[name]}`)
})
