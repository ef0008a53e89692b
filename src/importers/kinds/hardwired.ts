import { posix } from 'node:path'
import { looseGet } from '../../base/names.ts'
import { folderOf, withoutExtension } from '../../base/paths.ts'
import { carryCompiled, carryConfig, carryDocument, carryStatic, carryTemplate, readConfig } from '../carry.ts'
import { literal } from '../code.ts'
import { type Document, type FieldChanges, readDocument } from '../document.ts'
import type { Importer } from '../importer.ts'
import { portLess, unusedLess } from '../languages/less.ts'
import { COMPILED, MARKUP, otherOutput, WITH_RUBY, withoutRuby } from '../languages/tilt.ts'
import type { Plan } from '../plan.ts'
import { PLACEHOLDER, rubyAdvice, standIn, standInRoute } from '../stand-ins.ts'

const LAYOUTS = 'content/_layout'
const isDynamic = (path: string): boolean => MARKUP.test(path) || WITH_RUBY.test(path) || path.endsWith('.htmf')

export const hardwired: Importer = {
  kind: 'hardwired',
  name: 'Hardwired',
  sharedKeys: ['layout', 'flags', 'contenttype'],
  recognises: (old) => old.list(LAYOUTS).length > 0 || /hardwired/i.test(old.skim('site.rb') + old.skim('Gemfile')),

  describe(old, plan) {
    carryConfig(plan, readConfig(plan, 'config.yml'))
    if (old.list(/\.liquid$/).length) plan.addKit('extensions/hardwired.ts', 'lib/views.ts')
    plan.leave(plan.remaining(/^config\.ru$/), "starts the old generator's server")
    for (const path of plan.remaining(/^[^/]*\.rb$/))
      plan.keep(path, 'If it has routes, redirects or helpers of your own, write them in routes.ts.')

    const read = (path: string): Document => readDocument(old, path, { headers: true })
    const dynamic = new Map(
      plan
        .remaining('content')
        .filter(isDynamic)
        .map((path) => [withoutExtension(path), path]),
    )
    const layouts = new Map<string, string | undefined>()
    /** The new name of a layout, which is looked for at the top, beside the file and in `_layout`. */
    const layoutNamed = (name: string, from: string): string => {
      const tried = ['content', folderOf(from), LAYOUTS].map((folder) => dynamic.get(posix.join(folder, name)))
      const path = tried.find((it) => it && it !== from)
      if (path && !layouts.has(path))
        layouts.set(path, undefined).set(path, carryLayout(plan, read(path), layoutChanges))
      return (path && layouts.get(path)) ?? standIn(plan, 'page')
    }
    const layoutChanges = ({ path, fields }: Document): FieldChanges => {
      const name = looseGet(fields, 'layout')
      return name && !/^(none|false|nil)$/.test(String(name)) ? { layout: layoutNamed(String(name), path) } : {}
    }

    const hasWildcards = [...dynamic.values()].some((path) =>
      /\*(\s|$)/.test(String(looseGet(read(path).fields, 'aliases'))),
    )
    plan.route(
      `site.mount('pages', ${literal({ urls: 'bare', layout: layoutNamed('_layout/page', '') })})`,
      hasWildcards ? 'site.redirects({ netlify: true, nginx: true })' : 'site.redirects()',
    )
    if (hasWildcards)
      plan.note(
        'Only a server can follow an alias that ends in *.',
        'Have yours read _redirects or redirects.map, which builds write.',
      )
    const allLess = old
      .list(/\.less$/)
      .map((path) => old.skim(path))
      .join('\n')
    const unused = unusedLess(old)
    for (const path of plan.remaining('content').filter((it) => !it.startsWith(`${LAYOUTS}/`))) {
      const within = path.slice('content/'.length)
      if (/\.static\.\w+$/.test(path)) carryStatic(plan, path, within.replace(/\.static(?=\.\w+$)/, ''))
      else if (unused.has(path)) plan.keep(path, 'Nothing imports or links it. To use it, move it to _src/assets.')
      else if (path.endsWith('.less')) carryLess(plan, path, `assets/${within}`, allLess)
      else if (COMPILED.test(path)) carryCompiled(plan, path, `assets/${within}`)
      else if (!isDynamic(path)) carryStatic(plan, path, within)
      else carryPage(plan, read(path), within, layoutChanges)
    }
    for (const [, url = ''] of old
      .skim('site.rb')
      .matchAll(/^[^#\n]*add_common_file\([^,]+,\s*['"]\/([\w/.-]+\.xml)/gm))
      if (!dynamic.has(`content/${url}`)) plan.route(standInRoute(url, "site.pages.where('date').take(20)"))
    for (const path of plan.remaining(LAYOUTS)) {
      if (isDynamic(path)) carryLayout(plan, read(path), layoutChanges)
    }
  },
}

function carryLess(plan: Plan, path: string, to: string, allSources: string): void {
  const source = plan.old.skim(path)
  const ported = portLess(source, allSources)
  plan.carry(path, to, ported === source ? undefined : ported)
  if (ported !== source) plan.note('Early Less was rewritten as it is written today.', undefined, `_src/${to}`)
}

function ported({ path, body }: Document): { path: string; body: string } | undefined {
  if (!WITH_RUBY.test(path)) return { path, body }
  return withoutRuby(path, body, (ruby) => {
    if (/^config(\.\w+)+$/.test(ruby)) return `site.${ruby.replace(/(?<!^config)\./g, '?.')}`
    return /^page\.(title|heading|date|meta\.\w+)$/.test(ruby) ? ruby.replace('page', 'item') : undefined
  })
}

function carryLayout(
  plan: Plan,
  layout: Document,
  layoutChanges: (document: Document) => FieldChanges,
): string | undefined {
  const template = ported(layout)
  if (!template) {
    plan.keep(layout.path, rubyAdvice('put it in _src/templates. Name it wherever stand-in/page.eta is named.'))
    return undefined
  }
  const name = template.path.replace(/^content\/(_layout\/)?/, '')
  // From the top, since a page may have the same name.
  return carryTemplate(plan, { ...layout, body: template.body }, `templates/${name}`, layoutChanges(layout))
    ? `/${name}`
    : undefined
}

function carryPage(
  plan: Plan,
  page: Document,
  path: string,
  layoutChanges: (document: Document) => FieldChanges,
): void {
  const template = ported(page)
  const output = otherOutput(path)
  if (template) {
    carryDocument(
      plan,
      { ...page, body: template.body },
      template.path.replace('content', 'pages'),
      layoutChanges(page),
    )
  } else if (output) {
    plan.keep(page.path, rubyAdvice(`save it as _src/pages/${output}.eta. Remove the route that stands in for it.`))
    plan.route(standInRoute(output, "site.pages.where('date').take(20)"))
  } else {
    const to = `pages/${withoutExtension(path).replace(/\.html$/, '')}.htmf`
    plan.keep(page.path, rubyAdvice(`put it in place of _src/${to}.`))
    const isHome = to === 'pages/index.htmf'
    carryDocument(
      plan,
      { ...page, body: isHome ? '' : PLACEHOLDER },
      to,
      isHome ? { layout: standIn(plan, 'home') } : layoutChanges(page),
    )
  }
}
