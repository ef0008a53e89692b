import { chmodSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { clientFor, eventually } from '../preview/support.ts'
import { freePort, startProgram } from '../queue/support.ts'
import { blocksIn } from '../support/manual.ts'
import { needProgram } from '../support/needs.ts'
import { builtSite, makeSite, post, routes, tempFolder, writeFiles } from '../support/site.ts'

const files = (options) => ({
  'routes.ts': routes(`site.route('{slug}', '**', 'post.html'); site.redirects(${JSON.stringify(options)})
    site.redirect('/far', 'https://example.org/?a=1#top'); site.redirect('/part', '/about#team')
    site.route('404.html', {}, () => 'Nothing here')`),
  'data/about.md': post({ title: 'About', aliases: '[/About, /old (1), /NEWS, /wild*]' }),
  'data/news.md': post({ title: 'News' }),
})

test("nginx, set up as the manual says, keeps a redirect's query and never loops", async (context) => {
  const nginx = needProgram(context, 'nginx', 'nginx-light')
  const site = await builtSite(files({ nginx: true }))
  chmodSync(site.root, 0o755)
  const [home, port] = [tempFolder(), await freePort()]
  const [recipe] = blocksIn('deploying.md', 'nginx')
  const scratch = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((it) => `${it}_temp_path ${home};`).join('')
  const own = recipe.replaceAll('/srv/site/public', site.dest).replace('listen 80', `listen 127.0.0.1:${port}`)
  writeFiles(home, {
    'nginx.conf': `daemon off; master_process off; pid ${home}/pid; error_log stderr notice; events {}
      http { access_log off; ${scratch}\n${own} }`,
  })
  await startProgram(nginx, ['-e', 'stderr', '-c', join(home, 'nginx.conf')], 'nginx/')
  const get = clientFor(port)
  const answer = async (path) => {
    const { status, headers, text } = await get(path)
    return `${status} ${headers.location ?? text}`
  }
  await eventually(() => answer('/about')).toBe('200 <h1>About</h1>')

  const expected = {
    '/About': '301 /about',
    '/About/?q=a%20b': '301 /about?q=a%20b',
    '/news': '200 <h1>News</h1>',
    '/NEWS': '301 /about',
    '/OLD%20(1)': '301 /about',
    '/wilder/ness?q': '301 /about?q',
    '/part?q=1': '301 /about?q=1#team',
    '/far': '301 https://example.org/?a=1#top',
    '/far?q=1': '301 https://example.org/?a=1&q=1#top',
    '/absent': '404 Nothing here',
  }
  for (const [path, wanted] of Object.entries(expected)) expect(await answer(path), path).toBe(wanted)
})

test('Cloudflare gets the rules of Netlify, but not forced', async () => {
  const rules = async (options) => (await builtSite(files(options))).read('_redirects').trim().split('\n')
  const cloudflare = await rules({ cloudflare: true })
  expect(cloudflare).toContain('/About/ /about 301')
  expect(cloudflare.at(-1)).toBe('/wild* /about 301')
  const forced = cloudflare.map((rule) => `${rule}!`)
  expect(await rules({ netlify: true })).toEqual(forced)
  expect(await makeSite(files({ netlify: true, cloudflare: true })).fault()).toMatch(/routes\.ts:\d+.*both read/)
})
