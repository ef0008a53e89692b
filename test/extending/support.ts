import { onTestFinished } from 'vitest'
import { makeSite, post, routes } from '../support/site.ts'

/** A list that the site's code fills through `calls.push`, since it runs in this process. */
export function recordCalls() {
  globalThis.calls = []
  onTestFinished(() => void delete globalThis.calls)
  return globalThis.calls
}

export const reasons = async (site, options) => (await site.build({ explain: true, ...options })).reasons

export const shouting = (options = 'version: 1', body = '') =>
  routes(`const shout = site.derive({ name: 'shout', extension: 'txt', ${options} }, async (file, { mark = '', also }) => {
      globalThis.calls?.push(file.path)
      ${body}
      return file.text().toUpperCase() + mark + (also?.text() ?? '')
    })
    site.helpers({ shout }, { pure: true })
    site.helpers({ shoutAgain: (file) => shout(file, { mark: '?' }) })`)

/** A post with a file beside it, from which its page derives another. */
export const derivingSite = (files) =>
  makeSite({
    'extensions/shout.ts': shouting(),
    'templates/post.html': `<%= title %><a href="<%= shout(item.file('words.txt'), { mark: '!' }) %>"></a>`,
    'data/a/index.md': post({ title: 'A' }),
    'data/a/words.txt': 'hello',
    ...files,
  })

export const derivedIn = (site) => site.outputs().filter((path) => path.startsWith('derived/'))
