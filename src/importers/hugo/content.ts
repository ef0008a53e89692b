// Carries the pages. Their front matter stays Hugo's, which `lib/hugo` reads in every build; only what plainsite itself
// would take differently is changed.
import { isYes, looseGet, looseKey } from '../../base/names.ts'
import { parseDate } from '../../base/parse-date.ts'
import { folderOf, isUnder, nameOf, SOURCE_FOLDER } from '../../base/paths.ts'
import { carryDocument, carryStatic, keepingHeading } from '../carry.ts'
import type { FieldChanges } from '../document.ts'
import type { Plan } from '../plan.ts'
import { at, type Config, fieldsOf, isOn, lowered, textsOf } from './config.ts'
import { fieldIn, OTHER_MARKUP, type Page, type Source } from './sources.ts'
import { leastVersion } from './version.ts'

const timeOf = (value: unknown): number => parseDate(String(value), 'UTC')?.[0] ?? Number.NaN

/** Why Hugo gave it no page, if not for being a draft or yet to come. */
function whyHidden(page: Page, config: Config, all: Page[]): string | undefined {
  const render = at(lowered(fieldIn(page, 'build')), 'render')
  if (isYes(fieldIn(page, 'headless')) || /^(never|false|link)$/.test(String(render))) return 'is not rendered'
  if (!isOn(config.get('buildexpired')) && timeOf(dateOf(page, config, 'expirydate')) < Date.now()) return 'has expired'
  if (page.kind !== 'branch' && textsOf(config.get('disablekinds')).some((it) => it.toLowerCase() === 'page'))
    return 'disableKinds leaves out'
  const isInBundle = all.some((it) => it.kind === 'bundle' && isUnder(folderOf(page.path), it.path))
  return isInBundle ? "is part of another page's bundle" : undefined
}

const isDraft = (page: Page): boolean => isYes(fieldIn(page, 'draft')) || fieldIn(page, 'published') === false

/** Whether Hugo gave it a page, as far as its own front matter tells. */
export const isPublic = (page: Page, config: Config, all: Page[]): boolean =>
  !whyHidden(page, config, all) &&
  (!isDraft(page) || isOn(config.get('builddrafts'))) &&
  !(timeOf(dateOf(page, config, 'publishdate')) > Date.now())

const DATE_KEYS = {
  date: ['date', 'publishdate', 'lastmod'],
  publishdate: ['publishdate', 'date'],
  expirydate: ['expirydate'],
}
const SAME_KEYS: Record<string, string[]> = {
  publishdate: ['pubdate', 'published'],
  lastmod: ['modified'],
  expirydate: ['unpublishdate'],
}

/** Where Hugo looked for one of a page's dates, in order. */
export function dateKeys(config: Config, name: keyof typeof DATE_KEYS): string[] {
  return textsOf(config.get(`frontmatter.${name}`) ?? ':default')
    .flatMap((it) => (it === ':default' ? DATE_KEYS[name] : it.toLowerCase()))
    .flatMap((it) => [it, ...(SAME_KEYS[it] ?? [])])
}

function dateOf(page: Page, config: Config, name: keyof typeof DATE_KEYS): unknown {
  const inName = /^\d{4}-\d\d-\d\d/.exec(nameOf(page.path))?.[0]
  return dateKeys(config, name)
    .map((key) => (key === ':filename' ? inName : fieldIn(page, key)))
    .find((it) => !Number.isNaN(timeOf(it)))
}

function dateChanges(page: Page, config: Config): FieldChanges {
  // plainsite itself waits for a post's date, and reads one in its name.
  const start = dateOf(page, config, 'publishdate')
  const date = timeOf(start) > Date.now() && !isOn(config.get('buildfuture')) ? start : dateOf(page, config, 'date')
  const own = fieldIn(page, 'date') ?? (page.kind === 'single' ? nameOf(page.path) : '')
  return date === undefined || String(own).startsWith(String(date)) ? {} : { date }
}

function changesFor(plan: Plan, page: Page, config: Config, all: Page[]): FieldChanges {
  const note = (message: string, remedy?: string): void => plan.note(message, remedy, `${SOURCE_FOLDER}/${page.to}`)
  const changes = dateChanges(page, config)
  if (page.kind === 'branch') changes.branch = true
  else Object.assign(changes, keepingHeading(page.document))

  const hidden = whyHidden(page, config, all)
  if (hidden) {
    changes.flags = 'hidden'
    note(`Hugo gives no page to one that ${hidden}, so it now says "flags: hidden".`)
  }
  const isInDraft = (it: Page): boolean =>
    it.kind === 'branch' && it.language === page.language && isDraft(it) && isUnder(page.path, it.path)
  if (isOn(config.get('builddrafts'))) {
    if (isDraft(page)) note('With buildDrafts, Hugo published this draft, so it is one no longer.')
    if (isDraft(page)) Object.assign(changes, { draft: false, published: undefined })
  } else if (!isDraft(page) && all.some(isInDraft)) {
    changes.draft = true
    note(
      'Its section is a draft, so this is now one too.',
      'Hugo from 0.123 published it. If yours did, remove the key.',
    )
  }
  return changes
}

/** A translation takes the keys that it lacks from the original here, and took none in Hugo. */
function againstInheriting(own: FieldChanges, original: FieldChanges, config: Config): FieldChanges {
  const taxonomies = textsOf(Object.values(fieldsOf(config.get('taxonomies'))))
  const deciding = 'draft published flags headless build publishdate expirydate cascade tags categories'.split(' ')
  const keys = Object.keys(original).filter(
    (key) => [...deciding, ...taxonomies].includes(looseKey(key)) && original[key] && looseGet(own, key) === undefined,
  )
  return Object.fromEntries(keys.map((key) => [key, original[key] === true ? false : null]))
}

export function carryPages(plan: Plan, config: Config, pages: Page[]): void {
  const bundles = pages.filter((it) => it.kind !== 'single')
  const changes = new Map(pages.map((page) => [page, changesFor(plan, page, config, bundles)]))
  const fieldsFor = (page: Page): FieldChanges => ({ ...page.document.fields, ...changes.get(page) })
  const rank = (page: Page): number => config.languages.indexOf(page.language)
  const originals = new Map(pages.toSorted((a, b) => rank(b) - rank(a)).map((page) => [page.path, page]))
  const taken = new Set<string>()
  for (const page of pages) {
    const slug = page.kind === 'single' && !isDraft(page) && fieldIn(page, 'slug')
    const id = JSON.stringify([folderOf(page.to), page.language.code, slug || page.to, fieldIn(page, 'date')])
    if (taken.has(id)) {
      plan.keep(
        page.from,
        `Another page has its slug and date. Change one, and move it to ${SOURCE_FOLDER}/${page.to}.`,
      )
      continue
    }
    taken.add(id)
    const original = originals.get(page.path) ?? page
    const wanted = { ...againstInheriting(fieldsFor(page), fieldsFor(original), config), ...changes.get(page) }
    const noted = plan.notes.length
    carryDocument(plan, page.document, page.to, wanted)
    // Front matter in TOML or JSON is written anew as YAML only if something in it had to change.
    const isUntouched = !Object.keys(wanted).length && plan.notes.length === noted && !page.document.unreadable
    if (isUntouched && page.document.yaml === undefined && plan.account.get(page.from)?.outcome === 'carried')
      if (Object.keys(page.document.fields).length) plan.files.set(page.to, plan.old.text(page.from))
  }
}

const PUBLISHED_HTML = [
  "This HTML in a page's bundle is published, as it was by Hugo before 0.123.",
  'To publish it only if a page links to it, remove bundledHtml from routes.ts.',
] as const
const LINKED_HTML = [
  "This HTML in a page's bundle is published only if a page links to it.",
  'To publish it in any case, add bundledHtml: true to the settings in routes.ts.',
] as const

/** Carries the files among the pages. True if some are HTML documents in bundles, which that Hugo published. */
export function carryResources(plan: Plan, config: Config, others: Source[], pages: Page[]): boolean {
  const mayBeOld = leastVersion(plan.old, config) < 123
  let hasBundledHtml = false
  const foreign = others.filter((it) => OTHER_MARKUP.test(it.from))
  const foreignBundles = foreign.filter((it) => /\/index\.[^/]+$/.test(it.within)).map((it) => folderOf(it.within))
  for (const { from, to, within } of others) {
    const bundle = pages.find((it) => it.kind === 'bundle' && isUnder(within, it.path))
    if (OTHER_MARKUP.test(from) || foreignBundles.some((it) => isUnder(within, it)))
      plan.keep(from, `This page is not in Markdown or HTML. Convert it, and move it to ${SOURCE_FOLDER}/data.`)
    else if (!/\.html?$/i.test(from)) plan.carry(from, to)
    // In `data`, a file of HTML would be a post.
    else if (!bundle) carryStatic(plan, from, within)
    else if (/^\s*<(!doctype|html)/i.test(plan.old.skim(from)) && isPublic(bundle, config, pages)) {
      plan.carry(from, to)
      hasBundledHtml ||= mayBeOld
      const [message, remedy] = mayBeOld ? PUBLISHED_HTML : LINKED_HTML
      plan.note(message, remedy, `${SOURCE_FOLDER}/${to}`)
    } else plan.keep(from, "It is part of a page's bundle, and would be taken for a page of its own.")
  }
  return hasBundledHtml
}
