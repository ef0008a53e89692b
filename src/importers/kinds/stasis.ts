import { extensionOf, nameOf, withoutExtension } from '../../base/paths.ts'
import {
  carryCompiled,
  carryConfig,
  carryDocument,
  carryStatic,
  carryTemplate,
  HIDDEN,
  keepingHeading,
} from '../carry.ts'
import { type Document, readDocument } from '../document.ts'
import type { Importer } from '../importer.ts'
import { COMPILED, MARKUP, otherOutput, WITH_RUBY, withoutRuby } from '../languages/tilt.ts'
import type { Plan } from '../plan.ts'
import { PLACEHOLDER, rubyAdvice, standInRoute } from '../stand-ins.ts'
import { StasisController } from './stasis-controller.ts'

const CONTROLLER = /(^|\/)controller\.rb$/

export const stasis: Importer = {
  kind: 'stasis',
  name: 'Stasis',
  sharedKeys: [],
  recognises: (old) =>
    old.list(CONTROLLER).length > 0 || old.list(/^[^/]+\.html\.(haml|erb|slim|md|liquid)$/).length > 0,

  describe(old, plan) {
    carryConfig(plan, { fields: {} })
    plan.leave(plan.remaining('public'), 'build output')
    const controllers = plan.remaining(CONTROLLER).map((path) => new StasisController(plan, path))
    const layouts = new Set(controllers.flatMap((it) => it.layouts()))

    /** Each template's path under `pages`, or nothing for one that is not there. */
    const moved = new Map<string, string | undefined>()
    for (const path of plan
      .remaining(/^([^.]|\.(htaccess|nojekyll|well-known))/)
      .filter((it) => !CONTROLLER.test(it))) {
      const isTemplate = MARKUP.test(path) || WITH_RUBY.test(path)
      const isIgnored = controllers.some((it) => it.ignores(path))
      if (isTemplate && (layouts.has(path) || HIDDEN.test(path)))
        moved.set(path, carryPartial(plan, readDocument(old, path)))
      else if (COMPILED.test(path) && (!isIgnored || nameOf(path).startsWith('_')))
        carryCompiled(plan, path, `assets/${path}`)
      else if (isIgnored) continue
      else if (isTemplate) moved.set(path, carryPage(plan, readDocument(old, path)))
      else carryStatic(plan, path)
    }
    for (const controller of controllers) controller.carry(moved)
    plan.route(
      '// Each file in pages/ is published at its own path. A controller.ts there sets layouts and values.',
      "site.mount('pages')",
    )
  },
}

function ported({ path, body }: Document): { path: string; body: string } | undefined {
  return WITH_RUBY.test(path) ? withoutRuby(path, body, (ruby) => /^@(\w+)$/.exec(ruby)?.[1]) : { path, body }
}

function carryPartial(plan: Plan, partial: Document): string | undefined {
  const template = ported(partial)
  if (template)
    return carryTemplate(plan, { ...partial, body: template.body }, `pages/${template.path}`)
      ? template.path
      : undefined
  plan.keep(
    partial.path,
    rubyAdvice('put it in _src/pages. If it is a layout, name it in controller.ts in place of the stand-in.'),
  )
  return undefined
}

function carryPage(plan: Plan, page: Document): string | undefined {
  const output = otherOutput(page.path)
  let template = ported(page)
  if (!template && output) {
    plan.keep(page.path, rubyAdvice(`save it as _src/pages/${output}.eta. Remove the route that stands in for it.`))
    plan.route(standInRoute(output))
    return undefined
  }
  if (!template) {
    template = { path: `${withoutExtension(page.path)}.eta`, body: PLACEHOLDER }
    plan.keep(page.path, rubyAdvice(`put it in place of _src/pages/${template.path}.`))
  }
  const changes = MARKUP.test(page.path) && extensionOf(page.path) !== 'liquid' ? keepingHeading(page) : {}
  carryDocument(plan, { ...page, body: template.body }, `pages/${template.path}`, changes)
  return template.path
}
