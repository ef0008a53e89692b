import { ZonedDate } from '../../base/date.ts'
import { looseGet } from '../../base/names.ts'
import { parseDate } from '../../base/parse-date.ts'
import { nameOf } from '../../base/paths.ts'
import { carryConfig, carryDocument, carryStatic, carryTemplate, readConfig, routeDatedPosts } from '../carry.ts'
import { literal } from '../code.ts'
import { type Document, type FieldChanges, readDocument } from '../document.ts'
import type { Importer } from '../importer.ts'
import { standIn } from '../stand-ins.ts'

export const serif: Importer = {
  kind: 'serif',
  name: 'Serif',
  sharedKeys: ['layout', 'permalink'],
  recognises: (old) =>
    old.has('_templates/archive_page.html') ||
    (old.has('_templates/post.html') && old.list(/^_(posts|layouts)\//).length > 0),

  describe(old, plan) {
    const read = (path: string): Document => readDocument(old, path, { headers: true })
    const config = readConfig(plan, '_config.yml')
    const permalink = String(config.fields.permalink ?? '/:title')
    carryConfig(plan, config, { permalink: undefined, archive: undefined, smart_punctuation: true })
    plan.addKit('extensions/serif.ts', 'lib/views.ts')
    plan.packages.add('liquidjs')
    plan.leave(plan.remaining('_site'), 'build output')

    for (const path of plan.remaining(/^_layouts\/[^.]/))
      carryTemplate(plan, readDocument(old, path), path.replace('_layouts', 'templates'))
    const layout = plan.files.has('templates/default.html') ? 'default.html' : standIn(plan, 'page')
    const template = (path: string, name: string): string | undefined =>
      old.has(path) && carryTemplate(plan, readDocument(old, path), `templates/${name}`, { layout }) ? name : undefined

    for (const path of plan.remaining(/^_posts\/[^.]/)) {
      const post = read(path)
      carryDocument(plan, post, `data/${nameOf(path)}.md`, urlFromFileName(post, permalink))
    }
    for (const path of plan.remaining(/^_drafts\/[^.]/))
      carryDocument(plan, read(path), `data/${nameOf(path)}.md`, {
        draft: true,
        created: undefined,
        permalink: undefined,
      })
    for (const path of plan.remaining('_trash')) plan.carry(path, `${path}.md`)
    routeDatedPosts(
      plan,
      literal(patternOf(permalink)),
      literal(template('_templates/post.html', 'post_page.html') ?? standIn(plan, 'post')),
    )

    const archive = (key: string): unknown => looseGet(config.fields.archive, key)
    const month = template('_templates/archive_page.html', 'archive_page.html')
    if (!/^(no|false)$/i.test(String(archive('enabled')))) {
      const pattern = patternOf(String(archive('url_format') ?? '/archive/:year/:month'))
      plan.route(`site.route(${literal(pattern)}, site.archive.months, ${literal(month ?? standIn(plan, 'month'))})`)
    }

    for (const path of plan.remaining(/^([^_.]|\.(htaccess|nojekyll|well-known))/)) {
      if (!/\.(html|xml)$/.test(path)) carryStatic(plan, path)
      else carryDocument(plan, read(path), `pages/${path}`, { permalink: undefined })
    }
    plan.route(`site.mount('pages', ${literal({ layout })})`)
  },
}

function patternOf(permalink: string): string {
  return permalink
    .replace(/^\//, '')
    .replaceAll(':title', '{slug}')
    .replace(/:(year|month|day)/g, '{date.$1}')
}

/** Serif takes the date in a URL from the file's name, and plainsite from `Created`. They may differ. */
function urlFromFileName({ path, fields }: Document, usual: string): FieldChanges {
  const [named, year = '', month = '', day = ''] = /^(\d{4})-(\d\d)-(\d\d)/.exec(nameOf(path)) ?? []
  const written = parseDate(String(looseGet(fields, 'date') ?? looseGet(fields, 'created')), 'UTC')
  const permalink = String(looseGet(fields, 'permalink') ?? usual)
  if (!named || !written || new ZonedDate(written).format('%F') === named || !/:(year|month|day)/.test(permalink))
    return {}
  return { permalink: permalink.replaceAll(':year', year).replaceAll(':month', month).replaceAll(':day', day) }
}
