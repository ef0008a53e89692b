import { posix } from 'node:path'
import type { ControlledPage, Site } from '../api/index.ts'
import type { PlainObject } from '../base/values.ts'
import type { PostEntity } from '../content/post.ts'
import type { Files } from '../render/files.ts'
import type { Renderer } from '../render/renderer.ts'
import { engineFile } from '../render/templates.ts'
import type { Location } from '../routing/pattern.ts'
import type { Rules } from './controllers.ts'

/** A file of a mounted folder, and what is to become of it. */
export interface Plan {
  source: string
  /** From the mounted folder. */
  path: string
  post: PostEntity | undefined
  location: Location
  /** The controllers above it, outermost first. */
  rules: Rules[]
  /** As it was written, and the file that wrote it. */
  layout?: { name: string; from: string; origin?: Error }
  locals: PlainObject
  helpers: PlainObject
  instead?: string
  isIgnored?: boolean
}

export interface HookContext {
  site: Site
  renderer: Renderer
  files: Files
}

/** A plan as the hooks of one controller see it. `relocate` takes a path from the output's root. */
export function controlledPage(
  plan: Plan,
  rules: Rules,
  { site, renderer, files }: HookContext,
  home: string,
  relocate: (path: string) => void,
): ControlledPage {
  return {
    path: plan.path,
    item: plan.post?.view,
    params: site.params,
    helpers: plan.helpers as ControlledPage['helpers'],
    get locals() {
      return plan.locals
    },
    set locals(locals) {
      plan.locals = locals
    },
    get layout() {
      return plan.layout?.name
    },
    set layout(name) {
      plan.layout = { name: String(name ?? 'none'), from: rules.file, origin: new Error() }
    },
    get destination() {
      return `/${plan.location.path}`
    },
    set destination(path) {
      relocate(path.startsWith('/') ? path : posix.join(home, path))
    },
    instead(text) {
      plan.instead = String(text)
    },
    ignore() {
      plan.isIgnored = true
    },
    render(...args: unknown[]) {
      const scope = renderer.scopeFor(plan.post?.view, engineFile(files, rules.file), plan)
      return scope.render(...(args as [unknown]))
    },
  }
}
