import { extensionOf, withoutExtension } from '../../base/paths.ts'
import {
  carryCompiled,
  carryConfig,
  carryDocument,
  carryStatic,
  carryTemplate,
  keepingHeading,
  MARKDOWN,
} from '../carry.ts'
import { literal } from '../code.ts'
import { type Document, readDocument } from '../document.ts'
import type { Importer } from '../importer.ts'
import { portLiquidBody } from '../languages/liquid.ts'
import { withoutRuby } from '../languages/tilt.ts'
import type { Plan } from '../plan.ts'
import { PLACEHOLDER, rubyAdvice, standIn } from '../stand-ins.ts'

const MEMBERS = new Map(
  Object.entries({ title: 'item.title', date: 'item.date', url: 'item.url', body: 'item.content' }),
)

export const jenner: Importer = {
  kind: 'jenner',
  name: 'Jenner',
  sharedKeys: ['template', 'urlformat'],
  recognises: (old) => old.list('_templates').length > 0 && old.list('_site').length > 0 && !old.has('_config.yml'),

  describe(old, plan) {
    carryConfig(plan, { fields: {} })
    plan.addKit('extensions/jenner.ts', 'lib/views.ts')
    plan.packages.add('liquidjs')
    plan.leave(plan.remaining('public'), 'build output')

    const templates = new Set<string>()
    for (const path of plan.remaining(/^_templates\/[^.]/)) {
      const name = path.slice('_templates/'.length)
      const template = read(plan, path)
      const ported = extensionOf(path) === 'haml' ? fromHaml(template, name) : { path: name, body: template.body }
      if (!ported) plan.keep(path, rubyAdvice('name it as the template of the items that have the stand-in.'))
      else if (carryTemplate(plan, { ...template, body: ported.body }, `templates/${ported.path}`)) templates.add(name)
    }

    for (const path of plan.remaining(/^_site\/(.*\/)?[^_/][^/]*$/)) {
      const within = path.slice('_site/'.length)
      if (/\.(html|haml|markdown)$/.test(path) && old.opensWithFence(path))
        carryItem(plan, read(plan, path), within, templates)
      else if (path.endsWith('.scss')) carryCompiled(plan, path, `assets/${within}`)
      else carryStatic(plan, path, within)
    }
    for (const path of plan.remaining(/^_site\/.*\.scss$/)) plan.carry(path, path.replace('_site', 'assets'))

    const usual = [...templates].find((name) => /^(page|post|default)\./.test(name)) ?? standIn(plan, 'post')
    plan.routes.imports.push("import { pagePath } from './extensions/jenner.ts'")
    plan.route(
      '// An item is published at its path under data/, unless it has a url_format. Its "template" outranks this one.',
      `site.route(pagePath, '**', ${literal(usual)})`,
    )
  },
}

/** `{{ value | assign_to: name }}` becomes Liquid's own `assign`. */
function read({ old }: Plan, path: string): Document {
  const document = readDocument(old, path)
  const body = document.body.replace(
    /\{\{\s*((?:(?!\}\}).)*?)\s*\|\s*assign_to:\s*['"]?(\w+)['"]?\s*\}\}/g,
    '{% assign $2 = $1 %}',
  )
  return { ...document, body }
}

/** Liquid runs first, and then Haml. */
function fromHaml({ body }: Document, name: string): { path: string; body: string } | undefined {
  const ported = withoutRuby(name, body, (ruby) => MEMBERS.get(/^(?:self|item)\.(\w+)$/.exec(ruby)?.[1] ?? ''))
  return ported && { path: /\{[{%]/.test(body) ? `${name}.liquid` : name, body: ported.body }
}

function carryItem(plan: Plan, item: Document, path: string, templates: Set<string>): void {
  const changes = {
    ...keepingHeading(item),
    ...(templates.has(String(item.fields.template)) ? {} : { template: standIn(plan, 'post') }),
  }
  if (extensionOf(path) !== 'haml') {
    const { body, isTemplate } = portLiquidBody(item.body, MARKDOWN.test(path))
    carryDocument(plan, { ...item, body }, `data/${path}`, isTemplate ? { ...changes, engine: 'liquid' } : changes)
    return
  }
  const ported = fromHaml(item, path) ?? { path: `${withoutExtension(path)}.html`, body: PLACEHOLDER }
  if (ported.body === PLACEHOLDER) plan.keep(item.path, rubyAdvice(`put it in place of _src/data/${ported.path}.`))
  carryDocument(plan, { ...item, body: ported.body }, `data/${ported.path}`, changes)
}
