import type { Context, Liquid } from 'liquidjs'
import type { EngineContext, LiquidEngineOptions, Post, Site } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { printed } from '../base/escape.ts'
import { decodeEntities } from '../markup/entities.ts'
import { formatDate } from './dates.ts'
import type { LiquidValues } from './liquid-values.ts'
import { type Callable, HTML_HELPERS, helperNamed, noFilter, watched } from './names.ts'

type Filter = (context: EngineContext, value: unknown, ...args: unknown[]) => unknown
type Call = ThisParameterType<Extract<Liquid['filters'][string], (...args: never[]) => unknown>>

const GIVE_HTML = new Set(['escape', 'escape_once', 'xml_escape', ...HTML_HELPERS])
const KEEP_HTML = 'default strip lstrip rstrip strip_newlines normalize_whitespace squish'.split(' ')

const siteOf = (context: EngineContext): Site => context.lookup('site') as Site
const pathOf = (post: Post): string => post.source.replace(/^data\//, '')

const wordyDate =
  (month: string): Filter =>
  (context, value, type, style) => {
    const ordinal = style === 'US' ? `${month} %-d%q, %Y` : `%-d%q ${month} %Y`
    return formatDate(context, value, type === 'ordinal' ? ordinal : `%d ${month} %Y`)
  }

/** `markdown`, `smarty`, `link_to` and the like are not here: any helper is a filter. */
const SITE_FILTERS: Record<string, Filter> = {
  date_to_xmlschema: (context, value) => formatDate(context, value, '%FT%T%:z'),
  date_to_rfc822: (context, value) => formatDate(context, value, '%a, %d %b %Y %T %z'),
  date_to_string: wordyDate('%b'),
  date_to_long_string: wordyDate('%B'),
  xmlschema: (context, value) => helperNamed('xmlschema', context)?.(formatDate(context, value, '%FT%T%:z')),
  encode_uri_component: (_, value) => encodeURIComponent(printed(value)),
  tag: (context, name) => siteOf(context).tag(printed(name)),
  item_from_path(context, path) {
    const { data } = siteOf(context)
    return data.find(printed(path)) ?? data.allPosts.find((post) => pathOf(post) === path)
  },
  items_from_path(context, pattern) {
    const expression = new RegExp(printed(pattern))
    return siteOf(context).data.allPosts.filter((post) => expression.test(pathOf(post)))
  },
  items_with_data: (context, key, ...value) => siteOf(context).data.allPosts.where(printed(key), ...value.slice(0, 1)),
  asset_from_path: (context, path) => ({ path, url: siteOf(context).urlFor(printed(path)) }),
}

export function addFilters(
  liquid: Liquid,
  values: LiquidValues,
  options: LiquidEngineOptions,
  context: () => EngineContext,
): void {
  const adapted = (name: string, filter: Filter) =>
    function (this: Call, value: unknown, ...args: unknown[]): unknown {
      const result = filter(context(), values.fromLiquid(value), ...argumentsOf(this, args, values))
      return GIVE_HTML.has(name) ? values.html(result) : values.toLiquid(result)
    }
  const date: Filter = (context, value, pattern, zone) =>
    formatDate(context, value, printed(pattern ?? liquid.options.dateFormat), zone)

  if (values.escapes) amendStandardFilters(liquid, values)
  for (const [name, filter] of Object.entries({ ...SITE_FILTERS, date }))
    liquid.registerFilter(name, adapted(name, filter))
  liquid.registerFilter('assign_to', function (value) {
    assign(this.context, this.token.args[0], value)
  })
  liquid.registerFilter('smarty', (value) => {
    const smart = printed(helperNamed('smarty', context())?.(values.fromLiquid(value)))
    return values.isHtml(value) ? values.html(smart) : smart
  })
  for (const [name, hook] of Object.entries(options.filters ?? {})) {
    const call = watched(hook, `the filter ${name}`)
    liquid.registerFilter(
      name,
      adapted(name, (context, ...args) => call(context, context, ...args)),
    )
  }

  // Helpers are known only once a page renders, and liquidjs asks for its filters when it parses.
  const helperFilter = (name: string) =>
    adapted(name, (context, value, ...args) => {
      const helper = helperNamed(name, context)
      if (helper) return helper(value, ...args)
      return options.liquid?.strictFilters === false ? value : noFilter(name)
    })
  Object.assign(liquid, {
    filters: new Proxy(liquid.filters, { get: (known, name: string) => known[name] ?? helperFilter(name) }),
  })
}

/** Named arguments, as in `link_to: 'Home', class: 'top'`, are gathered into one last object. */
function argumentsOf({ token }: Call, args: unknown[], values: LiquidValues): unknown[] {
  const isNamed = (at: number): boolean => Array.isArray(token.args[at])
  const plain = args.filter((_, at) => !isNamed(at)).map((it) => values.fromLiquid(it))
  const named = (args.filter((_, at) => isNamed(at)) as [string, unknown][]).map(([key, value]) => [
    key,
    values.fromLiquid(value),
  ])
  return named.length ? [...plain, Object.fromEntries(named)] : plain
}

function assign(scope: Context, target: unknown, value: unknown): void {
  const name = (target as { getText?(): string } | undefined)?.getText?.().replace(/^['"]|['"]$/g, '')
  if (!name) throw fault('assign_to needs a name.', 'Write it as: assign_to: my_name')
  Object.assign(scope.bottom(), { [name]: value })
}

function amendStandardFilters(liquid: Liquid, values: LiquidValues): void {
  const amend = (name: string, around: (value: unknown, standard: (value: unknown) => unknown) => unknown): void => {
    const known = liquid.filters[name]
    const standard = (typeof known === 'function' ? known : known?.handler) as Callable | undefined
    if (!standard) return
    liquid.registerFilter(name, function (value, ...args) {
      return around(value, (input) => standard.call(this, input, ...args))
    })
  }
  for (const name of GIVE_HTML) amend(name, (value, standard) => values.html(standard(value)))
  for (const name of KEEP_HTML)
    amend(name, (value, standard) => (values.isHtml(value) ? values.html(standard(value)) : standard(value)))
  amend('newline_to_br', (value, standard) => values.html(standard(values.print(value))))
  // The result is text, which will be escaped when it is printed.
  amend('strip_html', (value, standard) => decodeEntities(printed(standard(value))))
}
