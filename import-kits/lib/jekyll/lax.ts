// Ruby's Liquid makes what it can of a faulty tag, and liquidjs refuses one. So each tag is first rewritten to say
// what Ruby took it to mean.

const QUOTED = `"[^"]*"|'[^']*'`
/** A value is whatever runs up to a space, a comma or a pipe. */
const VALUE = `(?:${QUOTED}|(?:\\([^()]*\\.\\.[^()]*\\)|\\[\\s*(?:${QUOTED}|[^\\]"'|]*)\\s*\\]|[^\\s,|'"]|${QUOTED})+)`
const TIDY_VALUE = `${QUOTED}|\\([^()]*\\)|[\\w.?-]+(?:\\[[^\\]]*\\][\\w.?-]*)*`
const OPERATOR = '[=!<>]=|<>|[<>]|contains(?=\\s)'
const COMPARISON = new RegExp(`^\\s*(${TIDY_VALUE})\\s*(${OPERATOR})\\s*(${TIDY_VALUE})\\s*$`)
const LAX_COMPARISON = new RegExp(`(${VALUE})(?:\\s*(${OPERATOR})\\s*(${VALUE})?)?`)
const TAG =
  /\{%-?\s*raw\s*-?%\}[\s\S]*?\{%-?\s*endraw\s*-?%\}|\{%(-?)\s*(\w+)([\s\S]*?)(-?)%\}|\{\{(-?)([\s\S]*?)(-?)\}\}/g

/** Ruby's strings have no escapes. */
const quoted = (text: string) => `"${text.replace(/["\\]/g, '\\$&')}"`

function value(written = ''): string {
  if (/^(["'])[\s\S]*\1$/.test(written)) return quoted(written.slice(1, -1))
  if (/^-?\d[\d.]*$/.test(written)) return /^-?\d+(\.\d+)?/.exec(written)?.[0] ?? written
  const [, from, to] = /^\(\s*(\S+?)\s*\.\.+\s*(\S+)\s*\)$/.exec(written) ?? []
  if (to) return `(${value(from)}..${value(to)})`
  const steps = Array.from(written.matchAll(/\[((?:[^[\]]|\[[^\]]*\])+)\]|[\w-]+\??/g), ([name, inner], at) => {
    if (inner) return `[${value(inner.trim())}]`
    if (!/^[a-z_]/i.test(name) || (at === 0 && /^(not|and|or|contains)$/.test(name))) return `[${quoted(name)}]`
    return at ? `.${name}` : name
  })
  return steps.join('') || 'nil'
}

function filtered(markup: string): string {
  const first = new RegExp(VALUE).exec(markup)
  const rest = first ? markup.slice(first.index + first[0].length) : ''
  const calls = rest.includes('|') ? rest.slice(rest.indexOf('|')).match(new RegExp(`(?:${QUOTED}|[^|'"])+`, 'g')) : []
  const filters = (calls ?? []).flatMap((call) => {
    const given = Array.from(
      call.matchAll(new RegExp(`[:,]\\s*(?:(\\w+)\\s*:\\s*)?(${VALUE})`, 'g')),
      ([, key, it]) => (key ? `${key}: ` : '') + value(it),
    )
    return call.match(/\w+/)?.map((name) => (given.length ? `${name}: ${given.join(', ')}` : name)) ?? []
  })
  return [value(first?.[0]), ...filters].join(' | ')
}

export function condition(markup: string): string {
  const joined = markup.replace(new RegExp(`${QUOTED}|(?<=[\\s"')])(and|or)(?=[\\s(])`, 'g'), (all, word) =>
    word ? `\0${word}\0` : all,
  )
  const parts = joined.split('\0').map((part, at) => {
    if (at % 2) return part
    const [, left, operator, right] = COMPARISON.exec(part) ?? LAX_COMPARISON.exec(part) ?? []
    return operator ? `${value(left)} ${operator.replace('<>', '!=')} ${value(right)}` : value(left)
  })
  return parts.join(' ')
}

function loop(markup: string): string {
  const [, name, list, isReversed] = new RegExp(`([\\w-]+)\\s+in\\s+(${VALUE})\\s*(reversed)?`).exec(markup) ?? []
  const settings = markup.matchAll(new RegExp(`\\b(limit|offset|cols)\\s*:\\s*(${VALUE})`, 'g'))
  const words = [name, 'in', value(list), isReversed, ...Array.from(settings, ([, key, it]) => `${key}: ${value(it)}`)]
  return name ? words.filter(Boolean).join(' ') : markup
}

/** Here, and only here, a backslash does escape a quote. */
function include(markup: string): string {
  const [, file = '', rest = ''] = /^\s*((?:\{\{.*?\}\}|\S)+)([\s\S]*)/.exec(markup) ?? []
  const given = Array.from(
    rest.matchAll(/([\w-]+)\s*=\s*(?:(["'])((?:\\[\s\S]|(?!\2)[^\\])*)\2|([\w.-]+))/g),
    ([, key, quote, text = '', name]) => `${key}=${quote ? quoted(text.replaceAll(`\\${quote}`, quote)) : value(name)}`,
  )
  return [file, ...given].join(' ')
}

const valuesIn = (markup: string) => (markup.match(new RegExp(VALUE, 'g')) ?? []).filter((it) => it !== 'or').map(value)

const TAGS: Record<string, (markup: string) => string> = {
  if: condition,
  elsif: condition,
  unless: condition,
  for: loop,
  tablerow: loop,
  include,
  else: () => '',
  case: (markup) => valuesIn(markup)[0] ?? 'nil',
  when: (markup) => valuesIn(markup).join(', '),
  capture: (markup) => /[\w.-]+/.exec(markup)?.[0].replace(/.*\..*/, quoted) ?? markup,
  // A name with a dot is assigned, and can never be read.
  assign: (markup) =>
    markup.replace(
      /^[^=]*?([\w.[\]-]+)\s*=([\s\S]*)/,
      (_, name, rest) => `${name.replace(/[.[\]]/g, '__')} = ${filtered(rest)}`,
    ),
}

/** Follows a template's blocks, and gives the tags for a branch that comes after `else`, which Ruby never reached. */
function deadBranches(): (name: string) => string | undefined {
  const open: { name: string; hasElse?: boolean }[] = []
  return (name) => {
    const block = open.at(-1)
    if (name === `end${block?.name}`) open.pop()
    else if (block?.name === 'comment') return undefined
    else if (/^(if|unless|case|for|comment)$/.test(name)) open.push({ name })
    else if (block && /^(if|unless)$/.test(block.name) && /^els(e|if)$/.test(name)) {
      if (block.hasElse) return `end${block.name} %}{% ${block.name} ${block.name === 'unless'}`
      block.hasElse = name === 'else'
    }
    return undefined
  }
}

/** A template that liquidjs reads as Ruby read the original. Every line keeps its number. */
export function strictly(source: string): string {
  const deadBranch = deadBranches()
  return source.replace(TAG, (all, before, name, markup, after, outputBefore, output, outputAfter) => {
    const dead = deadBranch(name)
    const rewrite = /^end/.test(name) ? () => '' : Object.hasOwn(TAGS, name) && TAGS[name]
    if (output === undefined && !rewrite) return all
    const inner = dead ?? (rewrite ? `${name} ${rewrite(markup)}` : filtered(output))
    const breaks = '\n'.repeat(Math.max(0, all.split('\n').length - inner.split('\n').length))
    return rewrite ? `{%${before} ${inner}${breaks} ${after}%}` : `{{${outputBefore} ${inner}${breaks} ${outputAfter}}}`
  })
}
