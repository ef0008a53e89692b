/** What reaches every page without being read. */
export type Circumstance = keyof typeof CIRCUMSTANCES

/** Why an output is rendered. */
export type Reason =
  | { kind: keyof typeof PLAIN }
  | { kind: 'circumstance'; name: Circumstance }
  /** `what` is in the author's terms: "title of essays/hello". */
  | { kind: 'read'; what: string }
  /** `expression` leads from the root of a trace to what differs: `helpers.count()`. */
  | { kind: 'call'; expression: string }
  | { kind: 'always'; because: string }

const PLAIN = {
  'no-last-build': 'there is no record of an earlier build by this version of plainsite and of its libraries',
  'all-asked-for': 'all pages were asked for',
  'asked-for': 'it was asked for',
  'build-anyway': 'its route has buildAnyway',
  new: 'it is new',
  route: 'its route changed',
  item: 'its item changed',
  'output-missing': 'its output is missing',
  'output-altered': 'its output was altered',
}

const CIRCUMSTANCES = {
  code: "the site's code or packages changed",
  mode: 'the build mode changed',
  base: 'the base path in config.yml changed',
  markup: 'the Markdown options or the engines changed',
  pure: 'the transforms, the pure helpers or their inputs changed',
}

/** A reason as `--explain` words it. */
export function describeReason(reason: Reason): string {
  switch (reason.kind) {
    case 'circumstance':
      return CIRCUMSTANCES[reason.name]
    case 'read':
      return `${reason.what} changed`
    case 'call':
      return describeCall(reason.expression)
    case 'always':
      return `it is always rendered, because ${reason.because}`
    default:
      return PLAIN[reason.kind]
  }
}

function describeCall(expression: string): string {
  if (expression === 'result') return 'its template function gave another result'
  if (expression.startsWith('conversions.')) return 'Markdown that it prints changed'
  if (expression === 'item') return PLAIN.item
  if (expression.startsWith('item.')) return `${expression.slice('item.'.length)} of its data changed`
  if (expression.endsWith('.instead')) return 'the text that a hook gave it changed'
  return `${expression
    .replace(/^pageData\..*?\.(?=helpers\.|locals\.)/, '')
    .replace(/^helpers\./, 'the helper ')
    .replace(/^locals\./, 'the local ')} changed`
}
