// Carries what is in Hexo's source folder.
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { parseDate } from '../../base/parse-date.ts'
import { extensionOf, folderOf, isUnder, nameOf, SOURCE_FOLDER, withoutExtension } from '../../base/paths.ts'
import { STANDARD_ENGINES } from '../../engines/standard.ts'
import { carryDocument, carryStatic, contentOnly, HIDDEN, keepingHeading, MARKDOWN } from '../carry.ts'
import type { Document, FieldChanges } from '../document.ts'
import type { Plan } from '../plan.ts'
import { noteBody } from './bodies.ts'
import { type HexoConfig, jsonIn, objectAt } from './config.ts'
import { readHexoDocument } from './front-matter.ts'

const HTML = /\.html?$/i
const RENDERED_BY_PLUGINS = /\.(ejs|swig|njk|pug|jade|styl|stylus|adoc|asciidoc|org|rst|textile)$/i
const UNPUBLISHED = 'Hexo did not publish it. Move it where you want it, or delete it.'

const asMarkdown = (name: string): string => name.replace(MARKDOWN, '.md')
const listOf = (value: unknown): unknown[] => [value].flat(2).filter((it) => (it ?? '') !== '')

/** The day in the URL that a post had in the last output. */
function publishedDay(config: HexoConfig, name: string): string | undefined {
  const loose = (text: string): string => text.replace(/[^\p{L}\p{N}]+/gu, '[^\\p{L}\\p{N}]*')
  const parts: Record<string, string> = { title: loose(name), name: loose(nameOf(name)), year: '(?<year>\\d{4})' }
  const source = (config.text('permalink') ?? ':year/:month/:day/:title/').replace(
    /:(\w*[^_\W])|\W/g,
    (_, key = '') => {
      const unit = /^(?:i_)?(month|day)$/.exec(key)?.[1]
      return unit ? `(?<${unit}>\\d\\d?)` : (parts[key] ?? (key ? '.+' : '.?'))
    },
  )
  if (['<year>', '<month>', '<day>'].some((it) => source.split(it).length !== 2)) return undefined
  const pattern = new RegExp(`^${source}(index\\.html)?$`, 'u')
  const { year, month, day } = pattern.exec(config.published.findLast((it) => pattern.test(it)) ?? '')?.groups ?? {}
  return year && `${year}-${month?.padStart(2, '0')}-${day?.padStart(2, '0')}`
}

export class HexoContent {
  /** The posts that are published. */
  readonly posts: Document[] = []
  /** The paths in the output of pages and copied files. */
  readonly outputs = new Set<string>()
  /** Every post and page that was not private, each with its new file. */
  readonly texts: (Document & { file: string })[] = []
  hasAliases = false
  readonly #plan: Plan
  readonly #config: HexoConfig
  readonly #recordedDates: Map<unknown, unknown>

  constructor(plan: Plan, config: HexoConfig) {
    this.#plan = plan
    this.#config = config
    const recorded = listOf(objectAt(jsonIn(plan.old, 'db.json').models).Post).map(objectAt)
    this.#recordedDates = new Map(recorded.map((post) => [`${config.source}/${post.source}`, post.date]))
  }

  /** `generated` has the paths at which the new site has lists of posts. */
  carryAll(generated: string[]): void {
    const [plan, config] = [this.#plan, this.#config]
    const inSource = (path: string): string => path.slice(config.source.length + 1)
    // Published posts go first, so that a draft of the same name cannot take their place.
    for (const folder of ['_posts', '_drafts'])
      for (const path of plan.remaining(`${config.source}/${folder}`)) {
        const name = inSource(path).slice(folder.length + 1)
        if (HIDDEN.test(name) || config.lists('ignore', path)) this.#setAside(path)
        else this.#carryFromPosts(path, name, folder === '_drafts' && config.fields.render_drafts !== true)
      }
    for (const path of plan.remaining(config.source)) {
      const name = inSource(path)
      const isHidden = HIDDEN.test(name) && !config.lists('include', name)
      if (isHidden || config.lists('exclude', name) || config.lists('ignore', path)) this.#setAside(path)
      else if (isUnder(name, config.folder('code_dir', 'downloads/code'))) this.#carryCode(path, name)
      else if (config.lists('skip_render', name)) this.copy(path, name)
      else if (MARKDOWN.test(name) || HTML.test(name)) this.#carryPage(path, name, generated)
      else if (RENDERED_BY_PLUGINS.test(name)) this.#keepUnrendered(path)
      else if (/\.(s[ac]ss|less)$/.test(name) && config.uses(/renderer-.*(s[ac]ss|less)/))
        plan.carry(path, `assets/${name}`)
      else this.copy(path, name)
    }
  }

  copy(path: string, name: string): void {
    carryStatic(this.#plan, path, name)
    this.outputs.add(name)
  }

  #setAside(path: string): void {
    if (!/(^|\/)\./.test(path)) this.#plan.keep(path, UNPUBLISHED)
  }

  #keepUnrendered(path: string): void {
    this.#plan.keep(path, "One of Hexo's renderers made a file of it. Rewrite it as Markdown, HTML or CSS.")
  }

  #carryCode(path: string, name: string): void {
    this.#plan.add(`assets/${this.#config.folder('code_dir', 'downloads/code')}/.static`, '')
    this.#plan.carry(path, `assets/${name}`)
  }

  #carryFromPosts(path: string, name: string, isDraft: boolean): void {
    const [plan, config] = [this.#plan, this.#config]
    const hasOwner = (folder: string): boolean =>
      folder !== '' && (plan.old.has(`${folder}.md`) || hasOwner(folderOf(folder)))
    const isAsset = config.fields.post_asset_folder === true && hasOwner(folderOf(path))
    const isSkipped = config.lists('skip_render', path.slice(config.source.length + 1))
    const isPost = !isSkipped && (MARKDOWN.test(name) || (HTML.test(name) && !isAsset))
    const engine = STANDARD_ENGINES[extensionOf(name)]
    const looksLikePost = MARKDOWN.test(name) || HTML.test(name) || (engine !== undefined && engine.kind !== 'asset')
    // A draft's files would otherwise be published with a post of the same name.
    const isShadowed = isDraft && hasOwner(folderOf(`${config.source}/_posts/${name}`))
    if (isPost) this.#carryPost(readHexoDocument(plan.old, path), asMarkdown(name), isDraft)
    else if (isShadowed) plan.keep(path, UNPUBLISHED)
    else if (isAsset || !looksLikePost) plan.carry(path, `data/${name}${looksLikePost ? '.file' : ''}`)
    else if (isSkipped) plan.keep(path, UNPUBLISHED)
    else this.#keepUnrendered(path)
  }

  #carryPost(post: Document, name: string, isDraft: boolean): void {
    const { fields } = post
    const to = `data/${name}`
    const changes = this.#commonChanges(post, to)
    if (isDraft) changes.draft = true
    if (fields.layout === false) changes.template = contentOnly(this.#plan)
    // plainsite would split a text into several tags.
    const tags = fields.tags ?? fields.tag
    if (tags && (tags !== fields.tags || (!Array.isArray(tags) && /[\s,，、]/.test(String(tags)))))
      Object.assign(changes, { tag: undefined, tags: listOf(tags) })
    // Hexo takes the slug from the file's name. Before version 5, `permalink` replaced only that.
    if (fields.slug) Object.assign(changes, { slug: undefined, old_slug: fields.slug })
    const permalink = String(fields.permalink ?? '')
    if (permalink && this.#config.version < 5)
      Object.assign(changes, { permalink: undefined, slug: permalink.replace(/^\/|\/$/g, '') })
    else if (/(?<!\/|\.html)$/.test(permalink) && permalink && this.#config.fields.post_asset_folder === true)
      changes.permalink = `${permalink}/`
    const isPublished = !changes.draft && fields.published !== false
    if (isPublished) Object.assign(changes, this.#dating(post, to))
    if (isPublished) this.posts.push(post)
    if (!fields.title && HTML.test(name)) changes.title = withoutExtension(nameOf(name))
    carryDocument(this.#plan, post, to, changes)
  }

  /** A post with no date had that of its file, which a copy of the file does not keep. */
  #dating({ path, fields }: Document, to: string): FieldChanges {
    if (fields.date ? parseDate(String(fields.date), 'UTC') : /^\d{4}-\d\d?-\d\d?\b/.test(nameOf(path))) return {}
    // Hexo leaves a date to JavaScript, which makes sense of slips such as 2019-08-012.
    const lenient = new Date(String(fields.date))
    if (lenient.getTime()) return { date: lenient.toLocaleString('sv') }
    const [, ...inPath] = /\/(\d{4})\/(\d\d?)\/(\d\d?)\b/.exec(path) ?? []
    if (inPath.length && /:(i_)?day/.test(this.#config.text('new_post_name') ?? '')) return { date: inPath.join('-') }
    const recorded = Date.parse(String(this.#recordedDates.get(path)))
    const day = recorded ? undefined : publishedDay(this.#config, withoutExtension(to.slice('data/'.length)))
    if (day) return { date: day, ...(fields.date ? { old_date: fields.date } : {}) }
    const { birthtimeMs, mtimeMs } = statSync(join(this.#plan.old.root, path))
    const time = new Date(recorded || Math.min(birthtimeMs || mtimeMs, mtimeMs))
    this.#plan.note(
      `This post had no date, so it was given that of ${recorded ? "Hexo's db.json" : 'its file'}.`,
      'Check it, since its URL may follow it.',
      `${SOURCE_FOLDER}/${to}`,
    )
    const { timezone: timeZone } = this.#config
    const date = time.toLocaleString('sv', { timeZone: timeZone ?? 'UTC' })
    return { date, ...(fields.date ? { old_date: fields.date } : {}) }
  }

  #carryPage(path: string, name: string, generated: string[]): void {
    const page = readHexoDocument(this.#plan.old, path)
    const { layout, type, permalink } = page.fields
    const own = permalink
      ? String(permalink)
          .replace(/^\//, '')
          .replace(/(^|\/)$/, '$1index')
      : withoutExtension(name)
    const stem = own.replace(HTML, '')
    if (generated.includes(`${stem}.html`)) {
      this.#plan.keep(path, 'A list of posts has its URL. Move it to _src/pages under another name.')
      return
    }
    if (HTML.test(name) && Object.keys(page.fields).length === 0) {
      this.copy(path, name)
      return
    }
    const to = `pages/${stem}.${HTML.test(name) ? 'html' : 'md'}`
    const changes: FieldChanges = { ...this.#commonChanges(page, to), permalink: undefined }
    const index = [type, layout, page.body.trim() ? '' : folderOf(name)].find((it) =>
      /^(tags?|categor(y|ies))$/.test(`${it}`),
    )
    if (index) changes.layout = String(index).startsWith('tag') ? 'tags.html' : 'categories.html'
    else if (layout === false || layout === 'false') changes.layout = 'none'
    else if (!page.body.trim())
      this.#plan.note(
        'This page has no text: the old theme filled it.',
        'Write it, or delete it.',
        `${SOURCE_FOLDER}/${to}`,
      )
    if (!changes.draft) this.outputs.add(`${stem}.html`)
    carryDocument(this.#plan, page, to, changes)
  }

  #commonChanges(document: Document, to: string): FieldChanges {
    const { fields } = document
    const file = `${SOURCE_FOLDER}/${to}`
    const changes: FieldChanges = { ...keepingHeading(document), layout: undefined }
    noteBody(this.#plan, document, file)
    if (fields.alias) Object.assign(changes, { alias: undefined, aliases: listOf(fields.alias ?? fields.aliases) })
    this.hasAliases ||= Boolean(fields.alias ?? fields.aliases)
    const privacy = this.#privacyOf(document)
    if (privacy) {
      this.#plan.note(`${privacy}, so it is now a draft.`, 'Publish it only if anyone may read it.', file)
      changes.draft = true
    } else this.texts.push({ ...document, file })
    return changes
  }

  #privacyOf({ fields }: Document): string | undefined {
    const config = this.#config
    const lockedTags = listOf(config.setting('encrypt', 'tags')).map((it) => objectAt(it).name)
    const hasLockedTag =
      fields.password !== '' && listOf(fields.tags ?? fields.tag).some((it) => lockedTags.includes(it))
    if (String(fields.password ?? '') || fields.encrypt === true || hasLockedTag) return 'This was behind a password'
    const hidingKey = config.uses(/hide-posts|sage-posts/) && (config.text('hide_posts', 'filter') ?? 'hidden')
    return (hidingKey && fields[hidingKey]) || fields.hide === true ? 'This was hidden from every list' : undefined
  }
}
