// Builds a site of one post at three sizes, each from nothing and with a cap on memory, to show how cost follows size.
// Usage: npm run build && node bench/post-size.mjs
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'

const SIZES = [1e3, 1e5, 1e6, 1e7]
const RUNS = 3
const HEAP_MB = 1024

const FILES = {
  'config.yml': 'smart_punctuation: true\n',
  'routes.ts': "export default (site) => site.route('{slug}.html', '*', 'post.html')\n",
  'templates/post.html': '<h1><%= title %></h1><%= toc.length %> <%= readingTime %><%~ excerpt %><%~ content %>',
}

const BUILD = `
  import(${JSON.stringify(new URL('../dist/index.js', import.meta.url))})
    .then(({ build }) => build({ root: process.argv[1], all: true }))
    .then(() => console.log(JSON.stringify([performance.now(), process.resourceUsage().maxRSS / 1024])))`

const section = (number) => `## Part ${number}

Some *text* with "quotes", [a link](/part/${number}) and \`code\` -- it's what a post is made of, line after line.
It goes on for a while, as paragraphs do, with nothing in it but words, commas and a full stop at the end.

- An item
- Another, **in bold**

> A quotation.

\`\`\`
plain code ${number}
\`\`\`

`

function postOf(size) {
  let text = '---\ntitle: Long\n---\n'
  for (let number = 1; text.length < size; number++) text += section(number)
  return text
}

function measure(size) {
  const root = mkdtempSync(join(tmpdir(), 'plainsite-size-'))
  try {
    for (const [path, text] of Object.entries({ ...FILES, 'data/long.md': postOf(size) })) {
      mkdirSync(dirname(join(root, '_src', path)), { recursive: true })
      writeFileSync(join(root, '_src', path), text)
    }
    const args = [`--max-old-space-size=${HEAP_MB}`, '--eval', BUILD, root]
    const runs = Array.from({ length: RUNS }, () =>
      JSON.parse(execFileSync(process.execPath, args, { timeout: 120_000 })),
    )
    return runs.sort(([a], [b]) => a - b)[Math.floor(RUNS / 2)]
  } finally {
    rmSync(root, { recursive: true, force: true })
  }
}

console.log(`| post | build (median of ${RUNS}) | peak memory |\n| --- | --- | --- |`)
for (const size of SIZES) {
  const [milliseconds, megabytes] = measure(size)
  const name = size < 1e6 ? `${size / 1e3} KB` : `${size / 1e6} MB`
  console.log(`| ${name} | ${(milliseconds / 1000).toFixed(2)} s | ${Math.round(megabytes)} MB |`)
}
