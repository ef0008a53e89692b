// The folders beside the content: static files, data, words, and what belonged to the theme.
import { stringify } from 'yaml'
import { nameOf, SOURCE_FOLDER, withoutExtension } from '../../base/paths.ts'
import { isPlainObject, mapValues, type PlainObject } from '../../base/values.ts'
import { parseData } from '../../sources/formats.ts'
import { carryStatic } from '../carry.ts'
import { attempt } from '../document.ts'
import type { Plan } from '../plan.ts'
import { type Config, DATA_FILE, fieldsOf, merged, mountedAt, readData, textsOf } from './config.ts'
import { prefixOf } from './menu.ts'

/** `mentions` is the text of the published pages and of their components. */
export function carryStaticFiles(plan: Plan, config: Config, mentions: string): void {
  const ofLanguages = config.published.flatMap((it) => textsOf(it.config.staticdir))
  const folders = [...config.mounts('static', 'staticdir'), ...ofLanguages.map((source) => ({ source, within: '' }))]
  const sitemaps = folders.map(({ source }) => `${source}/sitemap.xml`).filter((it) => plan.old.has(it))
  if (!/sitemap/i.test(String(config.get('disablekinds'))))
    for (const path of sitemaps) plan.keep(path, 'Hugo wrote its own sitemap over this one, and so does plainsite.')
  // Where two have the same file, Hugo publishes that of the later.
  for (const mount of folders.reverse())
    for (const path of plan.remaining(mount.source)) carryStatic(plan, path, mountedAt(mount, path))

  // Hugo published these only where a template asked for them, or for the theme's own sake.
  const optional = config.roots.flatMap((root) => (root ? [`${root}static`, `${root}assets`] : 'assets'))
  for (const folder of optional) {
    for (const path of plan.remaining(folder)) {
      const url = path.slice(folder.length + 1)
      const isNamed = ['(', '(/', '"', '"/'].some((before) => mentions.includes(before + url))
      if (isNamed && !/\.(s[ac]ss|ts)$/.test(url) && !plan.files.has(`assets/${url}`)) carryStatic(plan, path, url)
    }
  }
}

export function carryData(plan: Plan, config: Config): void {
  for (const mount of config.mounts('data', 'datadir')) {
    for (const path of plan.remaining(mount.source).filter((it) => DATA_FILE.test(it) || it.endsWith('.csv'))) {
      const to = `datasets/${mountedAt(mount, path)}`
      const { problem } = attempt(() => parseData(plan.old.text(path), path))
      if (problem) plan.keep(path, `${problem.message} ${problem.remedy} Then move it to ${SOURCE_FOLDER}/${to}.`)
      else plan.carry(path, to)
    }
  }
}

/** Hugo's words are a list or a map, and each has plural forms or only `other`. */
function wordsIn(data: unknown): PlainObject {
  const pairs = Array.isArray(data) ? data.map((it) => [fieldsOf(it).id, fieldsOf(it).translation]) : undefined
  const respell = (value: unknown): unknown => {
    if (!isPlainObject(value))
      return String(value ?? '').replace(
        /\{\{-?\s*\.(\w*)\s*-?\}\}/g,
        (_, name) => `{${name.toLowerCase() || 'count'}}`,
      )
    const { description, ...forms } = value
    return Object.keys(forms).join() === 'other' ? respell(forms.other) : mapValues(forms, respell)
  }
  return mapValues(pairs ? Object.fromEntries(pairs) : fieldsOf(data), respell)
}

/** Adds the site's words, and those of the themes in `roots`, to the starter's. */
export function carryWords(plan: Plan, config: Config, roots: string[]): void {
  for (const language of config.published) {
    const code = codeOf(language.code, config)
    const to = `i18n/${code}.yml`
    const names = [language.code.replace(/-.*/, ''), language.code, code.toLowerCase()]
    const files = [...new Set(['', ...roots])]
      .reverse()
      .flatMap((root) => plan.old.list(`${root}i18n`))
      .filter((path) => DATA_FILE.test(path) && names.includes(withoutExtension(nameOf(path)).toLowerCase()))
    let words: PlainObject = {}
    for (const path of files) {
      const { value, problem } = attempt(() => readData(plan.old, path))
      words = merged(words, wordsIn(value))
      if (problem) plan.keep(path, `${problem.message} Put its words in ${SOURCE_FOLDER}/${to}.`)
      else plan.becomes(path, to)
    }
    const starters = fieldsOf(parseData(String(plan.files.get(to) ?? ''), to))
    if (Object.keys(words).length) plan.files.set(to, stringify(merged(words, starters)))
  }
}

/** A site that names no languages often says its language only as `languageCode`. */
export function codeOf(code: string, config: Config): string {
  const [locale = ''] = textsOf(config.get('locale') ?? config.get('languagecode'))
  const isUnsaid = !config.get('languages') && !config.get('defaultcontentlanguage')
  const isUsable =
    isUnsaid && !prefixOf(config.languages[0], config) && /^[a-z]{2,3}([-_][a-z]{2}|-han[st])?$/i.test(locale)
  return isUsable ? locale.replace('_', '-') : code
}

/** The lines that hold no template code. */
export function carryRobots(plan: Plan, config: Config): void {
  const path = config.roots.map((root) => `${root}layouts/robots.txt`).find((it) => plan.old.has(it))
  const text = path === 'layouts/robots.txt' ? plan.old.skim(path) : ''
  const hasCode = text.includes('{{')
  const lines = text
    .split('\n')
    .filter((line) => !line.includes('{{') && !(hasCode && /^Disallow: *\/\s*$/i.test(line)))
  plan.add('assets/robots.txt', `${lines.join('\n').trim() || 'User-agent: *'}\n`)
  if (path && hasCode) plan.keep(path, `Its plain lines are in ${SOURCE_FOLDER}/assets/robots.txt. Add the others.`)
  else if (path && text) plan.becomes(path, 'assets/robots.txt')
}

export function settleTheRest(plan: Plan, config: Config): void {
  for (const { source } of ['content', 'static', 'data'].flatMap((it) => config.mounts(it, `${it}dir`)))
    if (/^(\.\.|node_modules)?\//.test(source))
      plan.note(`Hugo also read ${source}, which is no part of the old site.`, `Copy it into ${SOURCE_FOLDER}.`)
  for (const [dimension, name] of Object.entries(config.edition))
    plan.note(`Of the site's ${dimension}, only "${name}" is published, and at the top of the site.`)
  const output = String(config.get('publishdir') ?? 'public').replace(/^\.\/|\/$/g, '')
  const built = [output || 'public', 'resources'].flatMap((it) => plan.remaining(it))
  plan.leave([...built, ...plan.remaining(/^hugo_stats\.json$/)], "Hugo's output or cache")
  const themes = ['themes/', '_vendor/', ...config.roots.slice(1)].flatMap((it) => plan.remaining(it.slice(0, -1)))
  plan.leave(
    [...themes, ...plan.remaining(/^go\.(mod|sum)$/)],
    "a theme, in whose place the site has the starter's look",
  )
  plan.leave(plan.remaining('config'), 'config for another environment, which may hold secrets')
  plan.leave(plan.remaining(/(^|\/)\./), 'hidden, and not published')
  for (const path of plan.remaining('layouts'))
    plan.keep(path, `Go templates are not carried over. The site's look is now in ${SOURCE_FOLDER}/templates.`)
  for (const path of plan.remaining('assets'))
    plan.keep(path, `No page names it, so it was for the theme. To publish it, move it to ${SOURCE_FOLDER}/assets.`)
}
