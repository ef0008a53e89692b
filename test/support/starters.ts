import { init } from '../../src/index.ts'
import { post, siteAt, tempFolder } from './site.ts'

export const STARTERS = ['blog', 'docs']

/** A new site. The blog has enough posts for a second page, and the documentation has folders within folders. */
export async function starter(name = 'blog') {
  const site = siteAt(tempFolder())
  await init({ root: site.root, starter: name })
  const pathOf = (n) =>
    name === 'blog' ? `essays/2024-01-0${n + 1}-what ${n}%` : `guides/deep/${n ? `what ${n}%` : 'index'}`
  const more = Array.from({ length: 9 }, (_, n) => [
    `data/${pathOf(n)}.md`,
    post({ title: `Post ${n}`, tags: '[C#]' }, 'Text.'),
  ])
  site.write(Object.fromEntries(more))
  return site
}

/** Puts the whole of routes.ts in a loop over languages, and changes nothing else in it. */
export function loopOver(site, languages) {
  const loop = `(whole: Site) { for (const site of whole.languages(${languages})) {`
  site.write({ 'routes.ts': `${site.source('routes.ts').replace('(site: Site) {', loop)}}` })
}
