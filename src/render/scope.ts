import type { EngineContext, EngineFile, Site } from '../api/index.ts'
import { fault, listSome, type Problem } from '../base/errors.ts'
import { printed } from '../base/escape.ts'
import { looseKey, normalName } from '../base/names.ts'
import { relativePath } from '../base/paths.ts'
import { isObject, isPlainObject, type PlainObject } from '../base/values.ts'
import { fieldOf } from '../content/fields.ts'
import { Routable } from '../content/members.ts'
import { BUILT_INS, LOCALS, MACHINE_LOCALE } from '../engines/observed.ts'
import { boundTo, targetOf } from '../tracking/membrane.ts'
import { privateCopy } from '../tracking/private-copy.ts'
import { entityOf } from '../tracking/view.ts'
import type { Files } from './files.ts'
import { isNone, type Template, type Templates } from './templates.ts'

/** What the scopes of all pages share. */
export interface ScopeContext {
  site: Site
  files: Files
  templates: Templates
  /** The built-in helpers and the site's pure ones. They read through the site, so their calls need no record. */
  builtIns: PlainObject
  /** Whether the site has any helper that is not pure. It may have, while routes.ts is running. */
  hasHelpers(): boolean
  /** Whether a post or category of the site has this key. */
  usesKey(key: string): boolean
  /** Makes the page depend on a fact about the process that renders it. */
  noteProcess(member: 'locale' | 'builtIns'): void
  warn(warning: Problem): void
  /** Told of each bare name that is looked up, and whether it had a value. */
  onLookup?(name: string, file: EngineFile, found: boolean): void
}

/** What the scopes of one page or body share. */
export interface Frame {
  item: unknown
  /** Each gives an object of bare names. They are functions so that a page which needs neither records neither. */
  locals?: () => unknown
  helpers(): unknown
  blocks: Map<string, string>
  /** In a component, `title` is its own or nothing, so the item's members are not bare names. */
  isComponent?: boolean
}

const DEEPEST = 64

/** A method that is called by its bare name still has its object as `this`. */
function memberOf(object: unknown, name: string): unknown {
  const member = isObject(object) ? (object as PlainObject)[name] : undefined
  return typeof member === 'function' && targetOf(member) !== member ? boundTo(object, member) : member
}

/** The names that one template sees while it renders. */
export class Scope implements EngineContext {
  readonly #site: ScopeContext
  readonly #frame: Frame
  readonly #file: EngineFile
  /** Innermost first. They are not merged, since copying a post would read all of it. */
  readonly #locals: PlainObject[]
  readonly #defaults: PlainObject[]
  /** The files that included or were wrapped by this one, outermost first. */
  readonly #trail: string[]
  /** Whether a layout is yet to come, for which blocks are kept and not printed. */
  #definesBlocks = false

  constructor(
    site: ScopeContext,
    frame: Frame,
    file: EngineFile,
    locals: PlainObject[] = [],
    outer?: Scope,
    defaults: PlainObject = {},
  ) {
    this.#site = site
    this.#frame = frame
    this.#file = file
    this.#locals = outer ? [...locals, ...outer.#locals] : locals
    this.#defaults = outer ? [...outer.#defaults, defaults] : [defaults]
    this.#trail = outer ? [...outer.#trail, file.path] : [file.path]
    if (this.#trail.length > DEEPEST) {
      const cycle = listSome([...new Set(this.#trail.slice(DEEPEST / 2))], 6)
      throw fault(
        `Layouts or includes go round in a cycle, beyond the limit of ${DEEPEST} levels: ${cycle}.`,
        'Remove one of the links in it.',
      )
    }
  }

  /** Renders a page's template in its layouts. `layout` replaces the one that the template names. */
  static renderPage(
    site: ScopeContext,
    frame: Frame,
    template: Template,
    layout?: { name: string; file?: string },
  ): string {
    const scope = new Scope(site, frame, template.file, [], undefined, template.fields)
    const outer = layout ? scope.#chosenLayout(template, layout) : scope.#layoutOf(template)
    scope.#definesBlocks = outer !== undefined
    return scope.wrap(template.stages()(scope), outer)
  }

  /** Puts the body of a mounted page, which `fill` makes with the page's own names, in its layout. */
  static renderBody(scope: Scope, layout: Template | undefined, fill: () => string): string {
    scope.#definesBlocks = layout !== undefined
    return scope.wrap(fill(), layout)
  }

  lookup(name: string): unknown {
    if (name === MACHINE_LOCALE) return this.#site.noteProcess('locale')
    if (name === BUILT_INS) return this.#site.noteProcess('builtIns')
    if (name === LOCALS) return this.#locals
    const value = this.#find(name)
    this.#site.onLookup?.(name, this.#file, value !== undefined)
    return value
  }

  findTemplate(name: string): (EngineFile & { source: string }) | undefined {
    const template = this.#site.templates.find(name, this.#file.path)
    return template && { ...template.file, source: template.source }
  }

  depend(absolutePath: string): void {
    this.#site.files.has(normalName(relativePath(this.#file.root, absolutePath)))
  }

  read(absolutePath: string): string | undefined {
    const { files } = this.#site
    const path = normalName(relativePath(this.#file.root, absolutePath))
    if (!path.includes('node_modules/')) files.sources.confine(path)
    return files.has(path) ? files.sources.text(path) : undefined
  }

  renderAlways(reason: string): void {
    this.#site.files.tracker.renderAlways(reason)
  }

  /** Puts a body in a layout, and that in its own, to any depth. */
  wrap(body: string, layout: Template | undefined): string {
    return layout ? this.#render(layout, [{ body }], false) : body
  }

  /** Renders a component for this scope's item, with `names` in place of that item's members. */
  renderComponent(template: Template, names: PlainObject): string {
    const frame = { ...this.#frame, blocks: new Map(), isComponent: true }
    const scope = new Scope(this.#site, frame, template.file, [names], undefined, template.fields)
    return scope.wrap(template.stages()(scope), scope.#layoutOf(template))
  }

  #find(name: string): unknown {
    for (const locals of this.#locals) {
      const local = targetOf(locals) === locals ? locals[name] : memberOf(locals, name)
      if (local !== undefined || (isPlainObject(locals) && Object.hasOwn(locals, name))) return local
    }
    const frame = this.#frame
    switch (name) {
      case 'site':
        return this.#site.site
      case 'item':
        return frame.item
      case 'include':
        return this.#include
      case 'block':
        return this.#block
    }
    const own = frame.locals && memberOf(frame.locals(), name)
    const key = looseKey(name)
    // A newer member of the item yields to anything that the site itself calls so.
    const item = frame.isComponent ? undefined : frame.item
    const entity = entityOf(item)
    const isNewer = entity instanceof Routable && entity.isNewerMember(key)
    const value = own === undefined ? memberOf(isNewer ? memberOf(item, 'meta') : item, name) : own
    if (value !== undefined) return value
    for (const fields of this.#defaults) {
      const preset = key === 'layout' ? undefined : fieldOf(fields, key)
      if (preset !== undefined) return privateCopy(preset)
    }
    // Asking for a helper is a step to repeat in every build, and with none of the site's own the answer is known.
    const builtIn = frame.locals || this.#site.hasHelpers() ? undefined : this.#site.builtIns[name]
    if (builtIn !== undefined && name !== 'render' && name !== 'params') return builtIn
    const helper = memberOf(frame.helpers(), name)
    if (helper !== undefined) return helper
    if (isNewer) return this.#site.builtIns[name] ?? (this.#site.usesKey(key) ? undefined : memberOf(item, name))
    return name === 'render' ? this.render : name === 'params' ? this.#site.site.params : this.#site.builtIns[name]
  }

  #render(template: Template, locals: PlainObject[], definesBlocks: boolean): string {
    const scope = new Scope(this.#site, this.#frame, template.file, locals, this, template.fields)
    scope.#definesBlocks = definesBlocks
    return scope.wrap(template.stages()(scope), scope.#layoutOf(template))
  }

  #layoutOf({ layout, file }: Template): Template | undefined {
    if (!layout) return undefined
    const found = this.#site.templates.find(layout.name, file.path, { isLayout: true })
    if (!found) throw this.#site.templates.notFound(layout.name, 'layout', layout.place)
    if (this.#trail.length > DEEPEST / 2 && this.#trail.includes(found.file.path)) {
      const cycle = [...new Set(this.#trail.slice(DEEPEST / 4))].join(', ')
      throw fault(`Layouts go round in a cycle: ${cycle}.`, 'Remove "layout" from the outermost one.', layout.place)
    }
    return found
  }

  /** Posts from other generators name layouts that this site may not have, so an unknown one is only a warning. */
  #chosenLayout(template: Template, { name, file }: { name: string; file?: string }): Template | undefined {
    if (isNone(name)) return undefined
    const found = this.#site.templates.find(name, template.file.path)
    if (found && found.file !== template.file) return found
    if (!found) {
      const [problem] = this.#site.templates.notFound(name, 'layout').problems
      this.#site.warn({
        ...problem,
        file,
        code: 'unknown-layout',
        message: `There is no layout "${name}", so pages that name it keep their template's.`,
      })
    }
    return this.#layoutOf(template)
  }

  readonly #include = (name: unknown, second?: unknown, third?: unknown): string => {
    const [locals, block] = typeof second === 'function' || typeof second === 'string' ? [{}, second] : [second, third]
    const template = this.#site.templates.find(String(name), this.#file.path)
    if (!template) throw this.#site.templates.notFound(String(name), 'template')
    const body = block === undefined ? undefined : { body: typeof block === 'function' ? block() : block }
    return this.#render(template, [body, locals].filter(isObject) as PlainObject[], this.#definesBlocks)
  }

  /** `include` under its other name, which also takes `{ text }`. */
  readonly render = (first: unknown, second?: unknown, third?: unknown): string =>
    isPlainObject(first) ? printed(first.text) : this.#include(first, second, third)

  /** The innermost definition of a block wins. Content that an outer template gives is its default. */
  readonly #block = (name: string, content?: unknown): string => {
    const { blocks } = this.#frame
    if (content !== undefined && !blocks.has(name))
      blocks.set(name, String(typeof content === 'function' ? content() : content))
    return content !== undefined && this.#definesBlocks ? '' : (blocks.get(name) ?? '')
  }
}
