import { isHtmlPath } from '../../base/paths.ts'
import { endsInExtension } from '../../routing/pattern.ts'
import { indent, literal, objectLiteral } from '../code.ts'
import { dataOf, Expression, readRuby, type Statement, unreadLines, type Value } from '../languages/ruby.ts'
import type { Plan } from '../plan.ts'
import { type StandIn, standIn, standInRoute } from '../stand-ins.ts'

const ROUTES = '_src/routes.rb'
/** A step from a category or a list: `/ :essays`, `['essays/*']`, `.posts`, `/ 5` or `.paginate(page_size: 5)`. */
const STEP =
  /[/[]\s*(?::([\w*]+)|['"]([^'"#]+)['"])\]?|\.(posts)\b|\/\s*(\d+)|\.paginate\(\s*:?page_size\s*(?::|=>)\s*(\d+)\s*\)/g

/** A route's data as TypeScript, and the template that could stand in for its own. */
interface Data {
  code: string
  role: StandIn
}

/** Writes the plain calls in routes.rb again, in routes.ts. */
export function carryRoutes(plan: Plan): void {
  const unread: number[] = []
  const translate = (statements: Statement[], isInLoop: string | undefined): string[] =>
    statements.flatMap(({ name, args: [options], block, line }) => {
      if (name === '$site.data.subs.each' && block?.parameter && !isInLoop)
        return [
          'for (const category of site.data.subs) {',
          ...translate(block.statements, block.parameter).map(indent),
          '}',
        ].join('\n')
      const route = name === '$site.route' && options instanceof Map ? routeOf(plan, options, isInLoop) : undefined
      if (!route?.isWhole) unread.push(line)
      return route?.code ?? []
    })
  for (const code of translate(readRuby(plan.old.skim(ROUTES)), undefined)) plan.route(code)

  if (unread.length) {
    plan.keep(ROUTES, `${unreadLines(unread)} Write those routes in _src/routes.ts, above its last one.`)
    plan.route(
      '// Some of routes.rb is still to be ported. Until then, this gives a page to each post that has none.',
      `site.route('{dataId}.html', site.data.allPosts.filter((post) => !post.url), ${literal(standIn(plan, 'post'))})`,
    )
  } else if (plan.old.has(ROUTES)) plan.becomes(ROUTES, 'routes.ts')
}

function routeOf(
  plan: Plan,
  options: Map<Value, Value>,
  variable?: string,
): { code: string; isWhole: boolean } | undefined {
  const pattern = options.get('url_pattern')
  const urlPattern = textOf(pattern, variable)
  const data = dataIn(plan, options.get('data') ?? new Map(), variable)
  // A fixed URL can exist whatever its data was.
  const fixedUrl = typeof pattern === 'string' && !pattern.includes('{') ? pattern : undefined
  if (!urlPattern || (!data && !fixedUrl)) return undefined

  const name = String(dataOf(options.get('template'))).replace(/\.erb$/, '.eta')
  const isCarried = data !== undefined && plan.files.has(`templates/${name}`)
  const isWhole = data !== undefined
  if (!isCarried && fixedUrl && endsInExtension(fixedUrl) && !isHtmlPath(fixedUrl))
    return { code: standInRoute(fixedUrl), isWhole }
  const template = literal(isCarried ? name : standIn(plan, data?.role ?? 'home'))
  const members: [string, string][] = [
    ['urlPattern', urlPattern],
    ['data', data?.code ?? '{}'],
    ['template', template],
  ]
  if (options.get('build_anyway') === true) members.push(['buildAnyway', 'true'])
  const was = isCarried ? '' : ` // was ${literal(dataOf(options.get('template')))}`
  return { code: `site.route(${objectLiteral(members)})${was}`, isWhole }
}

/** A text, in which a loop may put the name of its category. */
function textOf(value: Value | undefined, variable: string | undefined): string | undefined {
  if (typeof value === 'string') return literal(value)
  const [, inside] = (value instanceof Expression && /^"([^"`$\\]*)"$/.exec(value.code)) || []
  const filled = inside?.replace(/#\{(\w+)\.(name|data_id)\}/g, (all, owner, member) =>
    owner === variable ? `\${category.${member === 'name' ? 'name' : 'dataId'}}` : all,
  )
  return filled === undefined || filled.includes('#{') ? undefined : `\`${filled}\``
}

function dataIn(plan: Plan, value: Value, variable: string | undefined): Data | undefined {
  const roleOf = (query: string): StandIn =>
    query.includes('*') || !plan.old.list(`_src/data/${query}`).length ? 'post' : 'home'
  if (value instanceof Map) {
    const members = [...value]
      .filter(([key]) => key !== 'site')
      .map(([key, it]) => [
        String(key),
        it instanceof Expression
          ? dataIn(plan, it, variable)?.code
          : dataOf(it) === undefined
            ? undefined
            : literal(dataOf(it)),
      ])
    return members.every(([, code]) => code)
      ? { code: objectLiteral(members as [string, string][]), role: 'home' }
      : undefined
  }
  const query = textOf(value, variable)
  if (query) return { code: query, role: roleOf(query.slice(1, -1)) }

  const [, start, steps = ''] = (value instanceof Expression && /^(\$site\.data|\w+)(.*)$/s.exec(value.code)) || []
  if ((start !== '$site.data' && (!start || start !== variable)) || steps.replace(STEP, '').trim()) return undefined
  const found = [...steps.matchAll(STEP)]
  const path = found.flatMap(([, symbol, text, posts]) => symbol ?? text ?? (posts ? '*' : [])).join('/')
  const size = found.map((it) => it[4] ?? it[5]).find(Boolean)
  const category = start === variable ? 'category' : 'site.data'
  const code = path === '*' ? `${category}.posts` : path ? `${category}.get(${literal(path)})` : category
  return size ? { code: `${code}.paginate(${size})`, role: 'list' } : { code, role: path ? roleOf(path) : 'home' }
}
