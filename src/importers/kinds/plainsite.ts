import { posix } from 'node:path'
import { folderOf } from '../../base/paths.ts'
import { withoutCode } from '../../render/literal-code.ts'
import { carryConfig, carryDocument, carryStatic, carryTemplate, HIDDEN, readConfig } from '../carry.ts'
import { literal } from '../code.ts'
import { type Document, readDocument } from '../document.ts'
import type { Importer } from '../importer.ts'
import { withoutRuby } from '../languages/tilt.ts'
import type { Plan } from '../plan.ts'
import { rubyAdvice } from '../stand-ins.ts'
import { carryRoutes } from './plainsite-routes.ts'

const TEMPLATES = '_src/templates'

export const plainsite: Importer = {
  kind: 'plainsite',
  name: 'PlainSite',
  sharedKeys: [],
  recognises: (old) => old.has('_src/routes.rb'),

  describe(old, plan) {
    const within = (path: string): string => path.slice('_src/'.length)
    carryConfig(plan, readConfig(plan, '_src/config.yml'))
    for (const path of plan.remaining('_src/data')) {
      if (/\.(md|html)$/.test(path) && !HIDDEN.test(within(path)))
        carryPost(plan, readDocument(old, path), within(path))
      else plan.carry(path, within(path))
    }
    for (const path of plan.remaining('_src/assets')) carryStatic(plan, path, path.slice('_src/assets/'.length))
    for (const path of plan.remaining(TEMPLATES)) {
      const body = inEta(plan, path)
      if (body !== undefined)
        carryTemplate(plan, { ...readDocument(old, path), body }, within(path).replace(/\.erb$/, '.eta'))
      else plan.keep(path, rubyAdvice('put it in _src/templates. In routes.ts, name it in place of the stand-in.'))
    }
    carryRoutes(plan)

    // The site was built into its own root.
    const outside = plan.remaining().filter((path) => !path.startsWith('_src/'))
    plan.leave(
      outside.filter((path) => /\.(html|xml)$/.test(path) || old.has(`_src/assets/${path}`)),
      'build output',
    )
    for (const path of plan.remaining(/^([^_.]|\.(htaccess|nojekyll|well-known))/)) carryStatic(plan, path)
  },
}

/** A template's body in Eta, if it and its layouts only print members. */
function inEta(plan: Plan, path: string, inner: string[] = []): string | undefined {
  if (!plan.old.has(path) || inner.includes(path)) return undefined
  const { body, fields } = readDocument(plan.old, path)
  const layout = fields.layout ? posix.join(folderOf(path), String(fields.layout)) : undefined
  if (layout && (layout.endsWith('.erb') || inEta(plan, layout, [...inner, path]) === undefined)) return undefined
  return withoutRuby('template.erb', body, translate)?.body
}

function translate(ruby: string): string | undefined {
  const [, , target] = /^site\.url_for[ (]\s*(['"])([^'"#]*(?:#[^{'"]*)?)\1\s*\)?$/.exec(ruby) ?? []
  if (target !== undefined) return `site.urlFor(${literal(target)})`
  if (/^site\.(name|url|author)$/.test(ruby)) return ruby.replace('.', '.config.')
  return /^(title|content|date|slug|url)$/.test(ruby) ? ruby : undefined
}

/** PlainSite ran ERB in posts too. Here a post runs Eta only if it asks to, and then not in its code. */
function carryPost(plan: Plan, post: Document, to: string): void {
  const prose = withoutCode(post.body, to.endsWith('.md'))
  let isTemplate = false
  let hasRuby = false
  const body = post.body.replace(/<%(=?)([\s\S]*?)-?%>/g, (tag, prints: string, ruby: string, at: number) => {
    const isInCode = prose[at] !== '<'
    const code = prints && !isInCode && ruby.trim() !== 'content' ? translate(ruby.trim()) : undefined
    isTemplate ||= code !== undefined
    hasRuby ||= code === undefined
    return code ? `<%~ ${code} %>` : isInCode ? tag : `<%~ '<' %>${tag.slice(1)}`
  })
  if (hasRuby)
    plan.note(
      'Ruby in a post is not run, and shows as text.',
      'Write it in Eta, and give the post "engine: eta".',
      `_src/${to}`,
    )
  carryDocument(plan, isTemplate ? { ...post, body } : post, to, isTemplate ? { engine: 'eta' } : {})
}
