import {
  carryConfig,
  carryDocument,
  carryStatic,
  carryTemplate,
  contentOnly,
  keepingHeading,
  postTemplates,
  routeDatedPosts,
} from '../carry.ts'
import { literal } from '../code.ts'
import { type Document, readDocument } from '../document.ts'
import type { Importer } from '../importer.ts'
import { portJinja, unknownFilters } from '../languages/jinja.ts'
import type { Plan } from '../plan.ts'
import { standIn } from '../stand-ins.ts'

const SETTINGS = '_extensions/settings.py'
const SETTING = /^(CATEGORY_TEMPLATE|CATEGORY_OUTPUT_?DIR)\s*=\s*(['"])([^'"\n]*)\2[ \t]*(?:#.*)?$/gm

export const kelvin: Importer = {
  kind: 'kelvin',
  name: 'Kelvin',
  sharedKeys: ['layout'],
  // Jekyll has the same folders, but names its layouts without an extension.
  recognises: (old) =>
    old.list('_layouts').length > 0 &&
    !old.has('_config.yml') &&
    (old.list('_extensions').length > 0 ||
      old.list(/^(_posts\/|index\.html$)/).some((path) => /^layout:.*\.html/m.test(old.skim(path)))),

  describe(old, plan) {
    const filters = new Set<string>()
    const read = (path: string): Document => {
      const document = readDocument(old, path)
      for (const name of unknownFilters(document.body)) {
        filters.add(name)
        plan.note(
          `The filter "${name}" came from Python, and now changes nothing.`,
          'Write it in _src/extensions/kelvin.ts.',
          path,
        )
      }
      return { ...document, body: portJinja(document.body) }
    }
    plan.addKit('extensions/kelvin.ts', 'lib/views.ts')
    plan.packages.add('nunjucks')
    plan.leave(plan.remaining(/\.pyc$|^_site\//), 'build output')

    for (const path of plan.remaining(/^_layouts\/[^.]/))
      carryTemplate(plan, read(path), path.replace('_layouts', 'templates'))
    const layoutOf = ({ fields }: Document, role: 'post' | 'page'): string =>
      plan.files.has(`templates/${fields.layout}`) ? String(fields.layout) : standIn(plan, role)

    const posts = plan
      .remaining(/^_posts\/(.*\/)?\d{4}-\d\d?-\d\d?-[^/]+\.(html|md|markdown|textile)$/)
      .map((path) => readDocument(old, path))
    const templateOf = (post: Document): string => (post.fields.layout ? layoutOf(post, 'post') : contentOnly(plan))
    const { usual, changesFor } = postTemplates(posts.map(templateOf), 'post.html')
    for (const post of posts) {
      // Only a post with no layout is a template itself.
      const own = post.fields.layout ? post : read(post.path)
      const engine = post.fields.layout ? {} : { engine: 'jinja' }
      const layout = templateOf(post) === post.fields.layout ? {} : { layout: undefined }
      const changes = { ...keepingHeading(post), ...layout, ...changesFor(templateOf(post)), ...engine }
      carryDocument(plan, own, post.path.replace('_posts', 'data'), changes)
    }
    routeDatedPosts(plan, "'{date.year}/{date.month}/{date.day}/{slug}.html'", literal(usual))
    routeCategories(plan)

    for (const path of plan.remaining(/^([^_.]|\.(htaccess|nojekyll|well-known))/)) {
      if (!old.opensWithFence(path)) carryStatic(plan, path)
      else {
        const page = read(path)
        const to = /\.(html|xml)$/.test(path) ? path : `${path}.jinja`
        carryDocument(plan, page, `pages/${to}`, page.fields.layout ? { layout: layoutOf(page, 'page') } : {})
      }
    }
    for (const path of plan.remaining('_extensions'))
      plan.keep(path, 'It is Python. Write what it does in TypeScript, in _src/extensions or routes.ts.')
    carryConfig(plan, { fields: {} }, filters.size ? { unported_filters: [...filters] } : {})
  },
}

function routeCategories(plan: Plan): void {
  const python = plan.old.skim(SETTINGS)
  const settings = new Map(
    Array.from(python.matchAll(SETTING), ([, name = '', , value]) => [name.endsWith('TEMPLATE'), value]),
  )
  if (python && !python.replace(SETTING, '').replace(/#.*/g, '').trim()) plan.becomes(SETTINGS, 'routes.ts')
  const template = settings.get(true) ?? 'category.html'
  const pattern = `${settings.get(false) ?? 'category'}/{name}/`.replace(/^\/+|\/(?=\/)/g, '')
  if (plan.files.has(`templates/${template}`))
    plan.route(`site.route(${literal(pattern)}, site.data.subs, ${literal(template)})`)
}
