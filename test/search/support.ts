import { expect } from 'vitest'
import { post, routes } from '../support/site.ts'

export const PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title><%= title %></title>
<meta name="viewport" content="width=device-width"><style>:root { color-scheme: light dark }</style>
<header><%~ searchBox() %></header><main><h1><%= title %></h1><%~ content %></main></html>`

export const searchSite = (posts, options = '') => ({
  'routes.ts': routes(`site.route('{dataId}/', '**', 'post.html')\nsite.search(${options})`),
  'templates/post.html': PAGE,
  ...Object.fromEntries(Object.entries(posts).map(([name, [fields, body]]) => [`data/${name}.md`, post(fields, body)])),
})

/** The pages in the index that a build wrote. */
export const indexOf = (site, folder = 'search') =>
  site
    .outputs()
    .filter((path) => path.startsWith(`${folder}/index-`))
    .flatMap((path) => JSON.parse(/\((.*)\)/s.exec(site.read(path))[1]).pages)

/** Types a query into the open box, and gives what it then shows. */
export async function find(page, query) {
  await page.getByRole('combobox').fill(query)
  await expect.poll(() => page.getByRole('status').textContent(), { timeout: 60_000 }).not.toMatch(/…$/)
  return page.getByRole('option').evaluateAll((rows) =>
    rows.map((row) => ({
      url: row.href,
      text: row.textContent,
      marks: [...row.querySelectorAll('mark')].map((mark) => mark.textContent),
    })),
  )
}
