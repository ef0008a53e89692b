// Turns the expressions of a shortcode into JavaScript. The functions that they call are in the kit's lib/hugo/go.ts.
import { literal } from '../code.ts'
import { type Pipeline, type Term, Unsupported } from './go-syntax.ts'

export interface Value {
  code: string
  /** It is printed without escaping. */
  isHtml?: boolean
  /** For one of Hugo's own objects, which has no code: the way to it from the shortcode, as in `.Page.File`. */
  object?: string
}

export interface Scope {
  dot: Value
  variables: Map<string, Value>
  /** What `.Inner` is. */
  inner: Value
  /** Collects the keys of the site's params that are read. */
  params: Set<string>
}

export const SHORTCODE: Value = { code: '', object: '' }

const FUNCTIONS = new Set(
  `and or not eq ne lt le gt ge add sub mul mod int string cond default len index isset in slice dict first split delimit
  print printf lower upper title humanize chomp trim trimspace trimprefix hasprefix hassuffix contains substr replace
  replacere findre plainify urlize anchorize urlquery jsonify relurl absurl`.split(/\s+/),
)
const OTHER_NAMES: Record<string, string> = {
  tolower: 'lower',
  toupper: 'upper',
  rellangurl: 'relurl',
  abslangurl: 'absurl',
}
const NAMESPACES = /^(strings|compare|collections|fmt|math|cast|urls|transform|inflect|encoding|lang|safe)$/

const OBJECTS = /^(\.Page(\.File)?|\.Site(\.Language)?)$/
const MEMBERS: Record<string, string> = {
  '.Params': 'go.params(component)',
  '.IsNamedParams': 'go.is(component.attributes)',
  '.Name': 'component.name',
  '.Ordinal': 'component.index',
  '.Parent': 'component.parent',
  '.Page.Title': 'item.title',
  '.Page.Description': 'item.description',
  '.Page.Params': 'item.meta',
  '.Page.RelPermalink': 'item.url',
  '.Page.Permalink': 'site.absoluteUrl(item)',
  '.Page.Lang': 'site.lang.code',
  '.Page.File.BaseFileName': "item.source.replace(/.*\\/|\\.\\w+$/g, '')",
  '.Page.File.ContentBaseName': "item.source.replace(/(\\/index[^/]*|\\.\\w+)$/, '').replace(/.*\\//, '')",
  '.Site.Title': 'site.config.name',
  '.Site.BaseURL': "site.absoluteUrl('/')",
  '.Site.Language.Lang': 'site.lang.code',
}

const codes = (values: Value[]): string => values.map(codeOf).join(', ')
/** `.Inner`, even if it was trimmed, has been converted already, as part of its page. */
function markdown([text]: Value[], { inner }: Scope): Value {
  const untrimmed = codeOf(text)
    .replace(inner.code, 'INNER')
    .replace(/go\.(printf\('%s', |(trim|trimspace|chomp|string)\()|, '[^']*'|\)/g, '')
  return { code: `go.unwrap(${untrimmed === 'INNER' ? 'body' : `markdown(go.string(${codeOf(text)}))`})`, isHtml: true }
}

export function codeOf(value: Value | undefined): string {
  if (!value || value.object !== undefined) throw new Unsupported(value?.object || 'the shortcode itself as a value')
  return value.code
}

function member(object: string, [field = '', ...rest]: string[], args: Value[], scope: Scope): Value {
  const path = `${object}.${field}`.replace('.Page.Site', '.Site')
  const keys = rest.map(literal)
  if (!field) return { code: '', object }
  if (OBJECTS.test(path)) return member(path, rest, args, scope)
  if (path === '.Get') return { code: `go.get(component, ${codes(args)})` }
  if (path === '.Parent' && rest[0] === 'Get') return { code: `go.get(component.parent, ${codes(args)})` }
  if (/^\.Inner(Deindent)?$/.test(path)) return scope.inner
  if (path === '.Page.RenderString') return markdown(args.slice(-1), scope)
  if (path === '.Page.TableOfContents') return { code: 'item.toc', isHtml: true }
  if (path === '.Site.Data') return { code: `go.data(${keys.join(', ')})` }
  if (path === '.Site.Params' && rest[0]) {
    scope.params.add(rest[0].toLowerCase())
    return { code: `go.at(site.config.params, ${keys.join(', ')})` }
  }
  if (/^(\.Page)?\.(Scratch|Store)$/.test(path) && /^(Get|Set|Add)$/.test(rest.join()))
    return { code: `scratch.${rest[0]}(${codes(args)})` }
  const code = MEMBERS[path]
  if (!code || args.length || (path === '.Parent' && rest.length)) throw new Unsupported([path, ...rest].join('.'))
  return { code: keys.length ? `go.at(${code}, ${keys.join(', ')})` : code }
}

function callFunction(written: string, args: Value[], scope: Scope): Value {
  const [first = '', second] = written.split('.')
  const lower = (second && NAMESPACES.test(first) ? (first === 'safe' ? first : '') + second : written).toLowerCase()
  const name = OTHER_NAMES[lower] ?? lower
  if (/^safe(html|htmlattr|js)$/.test(name)) return { code: codeOf(args[0]), isHtml: true }
  if (/^(safeurl|safecss|emojify|htmlunescape)$/.test(name)) return args[0] ?? SHORTCODE
  if (name === 'markdownify') return markdown(args, scope)
  if (/^(i18n|t|translate)$/.test(name)) return { code: `t(go.string(${codeOf(args[0])}))` }
  if (/^(rel)?ref$/.test(name)) return { code: `ref(item, ${codeOf(args[1])})` }
  // These only ever stopped or warned a build that passed.
  if (/^(errorf|warnf)$/.test(name)) return { code: "''" }
  if (!FUNCTIONS.has(name)) throw new Unsupported(written)
  const keepsHtml = /^(chomp|trim|trimspace|default|or|cond)$/.test(name)
  return { code: `go.${name}(${codes(args)})`, isHtml: keepsHtml && args.some((it) => it.isHtml) }
}

function literalOf(token: string): string {
  if (token.startsWith('`')) return literal(token.slice(1, -1))
  if (!token.startsWith('"'))
    return token === 'nil' ? 'undefined' : token === 'true' || token === 'false' ? token : String(Number(token))
  try {
    return literal(JSON.parse(token))
  } catch {
    throw new Unsupported(token)
  }
}

function termValue({ head, fields }: Term, args: Value[], scope: Scope): Value {
  if ('literal' in head) return { code: literalOf(head.literal) }
  if ('name' in head && /^(site|page)$/.test(head.name))
    return member(head.name === 'site' ? '.Site' : '.Page', fields, args, scope)
  if ('name' in head && !/^[.$]/.test(head.name)) return callFunction([head.name, ...fields].join('.'), args, scope)
  const start =
    'name' in head ? (head.name === '.' ? scope.dot : scope.variables.get(head.name)) : evaluate(head.pipeline, scope)
  if (!start) throw new Unsupported('an unknown variable')
  if (start.object !== undefined) return member(start.object, fields, args, scope)
  if (args.length) throw new Unsupported(`.${fields.join('.')}`)
  return fields.length ? { code: `go.at(${start.code}, ${fields.map(literal).join(', ')})` } : start
}

export function evaluate(pipeline: Pipeline, scope: Scope): Value {
  let piped: Value[] = []
  for (const [first, ...rest] of pipeline) {
    if (!first) throw new Unsupported('an empty action')
    piped = [termValue(first, [...rest.map((it) => termValue(it, [], scope)), ...piped], scope)]
  }
  return piped[0] as Value
}
