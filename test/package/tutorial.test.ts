import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { marked } from 'marked'
import sirv from 'sirv'
import { expect, test } from 'vitest'
import { clientFor, eventually, listening, previewOf } from '../preview/support.ts'
import { git, PROJECT, plainsite, tempFolder, writeFiles } from '../support/site.ts'

const TUTORIAL = readFileSync(join(PROJECT, 'docs', 'tutorial.md'), 'utf8')

/** Does what the tutorial says. A repository on disk takes the place of the one on GitHub. */
class Reader {
  folder = tempFolder()
  remote = tempFolder()

  async command(line) {
    const [program, ...args] = Array.from(line.matchAll(/'(.*)'|\S+/g), ([word, quoted]) => quoted ?? word)
    if (program === 'cd') this.folder = join(this.folder, args[0])
    else if (program === 'git') git(this.folder, ...args.map((arg) => (arg.includes('://') ? this.remote : arg)))
    else if (line === 'plainsite serve') this.preview = await previewOf({ root: this.folder })
    else {
      expect(program).toBe('plainsite')
      const result = await plainsite(args, { cwd: this.folder })
      if (args[0] === 'newpost') [this.date] = /\d{4}-\d\d-\d\d/.exec(result.stdout)
      return result
    }
    return { code: 0 }
  }

  edit(written, change) {
    const path = written.replace('<date>', this.date)
    const before = readFileSync(join(this.folder, path), 'utf8')
    const after = change(before)
    expect(after, path).not.toBe(before)
    writeFiles(this.folder, { [path]: after })
  }

  async paragraph(text) {
    const [, path, from, to] = /In `(\S+)`, change `(.+?)` to `(.+?)`/.exec(text) ?? []
    if (path) this.edit(path, (source) => source.replace(from, to))
    for (const [, url] of text.matchAll(/<http:\/\/localhost:1990(\S*)>/g))
      await eventually(async () => [url, (await this.preview.get(url)).status]).toEqual([url, 200])
  }

  /** `lead` is the paragraph above the block, which says what to do with it. */
  async block({ lang, text }, lead) {
    if (lang === 'sh') {
      for (const line of text.split('\n')) expect(await this.command(line), line).toMatchObject({ code: 0 })
    } else if (lang === 'console') {
      const [line, ...shown] = text.split('\n')
      const { stdout, stderr } = await this.command(line.slice('$ '.length))
      for (const part of shown.flatMap((it) => it.split('…'))) expect(stdout + stderr).toContain(part.trim())
    } else if (lang) {
      const [, verb, path, anchor] = /(create|replace|add these lines to) `(\S+)`(?:, just above `(.+)`)?/i.exec(lead)
      if (anchor) this.edit(path, (source) => source.replace(anchor, `${text}\n${anchor}`))
      else if (verb === 'replace') this.edit(path, () => `${text}\n`)
      else writeFiles(this.folder, { [path]: `${text}\n` })
    }
  }
}

test('the tutorial leads from init to a deployed site', async () => {
  const reader = new Reader()
  git(reader.remote, 'init', '--bare')
  let lead = ''
  for (const token of marked.lexer(TUTORIAL)) {
    if (token.type === 'code') await reader.block(token, lead)
    if (token.type !== 'paragraph') continue
    lead = token.text.replace(/\s+/g, ' ')
    await reader.paragraph(lead)
  }

  const host = tempFolder()
  git(host, 'clone', '--branch', 'main', reader.remote, '.')
  const files = sirv(join(host, 'docs'))
  const get = clientFor(
    await listening((request, response) => {
      request.url = /^\/my-site(\/.*)/.exec(request.url)?.[1] ?? '/not-this-site'
      files(request, response)
    }),
  )
  const [, address] = /your post is at `https:\/\/you\.github\.io(\S+)`/.exec(TUTORIAL.replace(/\s+/g, ' '))
  const { text: post } = await get(address)
  expect(post).toContain('<strong>dawn</strong>, with <a href="/my-site/books/">')
  expect(post).toContain('class="callout callout-tip"')
  for (const [, link] of post.matchAll(/ (?:href|src)="(\/[^"#]*)/g)) expect((await get(link)).status, link).toBe(200)
  expect((await get('/my-site/')).text).toContain('My first walk')
  expect((await get('/my-site/books/')).text).toContain('<a href="/my-site/books/walden/">Walden</a>')
  expect((await get('/my-site/books/walden/')).text).toContain('By H. D. Thoreau')
})
