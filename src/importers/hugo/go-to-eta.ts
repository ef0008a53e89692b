// Writes a shortcode's Go template as a component in Eta.
import { type Action, readTemplate, Unsupported } from './go-syntax.ts'
import { codeOf, evaluate, type Scope, SHORTCODE, type Value } from './go-values.ts'

export interface Translated {
  text: string
  /** What it printed that it no longer does, such as `partial`. */
  dropped: string[]
}

class Translation {
  readonly dropped: string[] = []
  /** One for each open block, and one for the template. */
  readonly #scopes: Scope[]
  /** What ends each open block. */
  readonly #endings: string[] = []
  #names = 0

  constructor(inner: Value, params: Set<string>) {
    this.#scopes = [{ dot: SHORTCODE, variables: new Map([['$', SHORTCODE]]), inner, params }]
  }

  get isComplete(): boolean {
    return this.#endings.length === 0
  }

  write(action: Action): string {
    const { keyword, variables } = action
    if (!keyword) return variables.length ? this.#assign(action) : this.#print(action)
    if (keyword === 'break' || keyword === 'continue') return `<% ${keyword} %>`
    if (/^(if|with|range)$/.test(keyword)) {
      const [opening, ending] = this.#open(action, keyword)
      this.#endings.push(ending)
      return `<% ${opening} %>`
    }
    const ending = this.#endings.pop()
    if (!/^(else|end)/.test(keyword) || ending === undefined) throw new Unsupported(keyword)
    this.#scopes.pop()
    if (keyword === 'end') return `<% ${ending} %>`
    if (ending.includes('range')) throw new Unsupported('else after range')
    const [opening, more] = keyword === 'else' ? [this.#enter('{'), '}'] : this.#open(action, keyword.slice(5))
    const isPlain = more === '}'
    this.#endings.push(isPlain ? ending : `${ending} ${more}`)
    return `<% } else ${opening} %>`
  }

  get #scope(): Scope {
    return this.#scopes.at(-1) as Scope
  }

  #enter(code: string, dot = this.#scope.dot): string {
    this.#scopes.push({ ...this.#scope, dot, variables: new Map(this.#scope.variables) })
    return code
  }

  #fresh(name: string): string {
    return `${name}${++this.#names}`
  }

  #open({ pipeline, variables }: Action, keyword: string): [opening: string, ending: string] {
    const value = evaluate(pipeline, this.#scope)
    const code = codeOf(value)
    if (keyword === 'if' && !variables.length)
      return [this.#enter(`if (${/^go\.(eq|ne|not|is|isset|in)\(/.test(code) ? code : `go.is(${code})`}) {`), '}']
    const own = { code: this.#fresh('it'), isHtml: value.isHtml }
    const key = variables.length > 1 ? this.#fresh('key') : ''
    const opening =
      keyword === 'range'
        ? `for (const [${key}, ${own.code}] of go.entries(${code})) {`
        : `{ const ${own.code} = ${code}; if (go.is(${own.code})) {`
    this.#enter(opening, keyword === 'if' ? undefined : own)
    for (const [index, name] of variables.entries())
      this.#scope.variables.set(name, key && !index ? { code: key } : own)
    return [opening, keyword === 'range' ? '} /* range */' : '} }']
  }

  #assign({ pipeline, variables: [name = ''], declares }: Action): string {
    const value = evaluate(pipeline, this.#scope)
    const { variables } = this.#scope
    const known = variables.get(name)
    if (declares && value.object !== undefined) {
      variables.set(name, value)
      return ''
    }
    if (!declares) {
      if (!known?.code.startsWith('$')) throw new Unsupported(`a change to ${name}`)
      known.isHtml ||= value.isHtml
      return `<% ${known.code} = ${codeOf(value)} %>`
    }
    const code = known ? this.#fresh(`${name}_`) : name
    variables.set(name, { code, isHtml: value.isHtml })
    return `<% let ${code} = ${codeOf(value)} %>`
  }

  /** An icon or a script that cannot be made is no reason to lose the rest. What the shortcode encloses is. */
  #print({ pipeline, source }: Action): string {
    try {
      const value = evaluate(pipeline, this.#scope)
      const code = codeOf(value)
      if (/^scratch\.(Set|Add)|^''$/.test(code)) return `<% ${code} %>`
      return `<%${value.isHtml ? '~' : '='} ${code} %>`
    } catch (error) {
      if (!(error instanceof Unsupported) || /\.Inner/.test(source)) throw error
      this.dropped.push(error.message)
      return ''
    }
  }
}

/** Throws `Unsupported`. */
export function translate(template: string, inner: Value, params: Set<string>): Translated {
  const translation = new Translation(inner, params)
  // Go takes comments out, and writes values in a script as JavaScript.
  const source = template.replace(/<!--(?:(?!\{\{).)*?-->/gs, '')
  if (/<script\b[^>]*>(?:(?!<\/script>).)*?\{\{/s.test(source.replace(/<script\b(?:\{\{.*?\}\}|[^>])*>/gs, '<script>')))
    throw new Unsupported('a value in a script')
  let text = ''
  for (const part of readTemplate(source)) {
    if (typeof part !== 'string') text += translation.write(part)
    // Eta drops the line break after a statement, and Go does not.
    else
      text +=
        (/^\n/.test(part) && /<% (?:(?!<%).)*%>$/s.test(text) ? ' ' : '') + part.replaceAll('<%', "<%~ '<' + '%' %>")
  }
  if (!translation.isComplete) throw new Unsupported('a block with no end')
  // The theme's script, which loaded such images, is gone.
  text = text.replace(/^.*<img\b.*\sdata-src=.*$/gm, (line) =>
    line.replace(/\ssrc=/, ' data-blank=').replace('data-src=', 'src='),
  )
  const scratch = text.includes('scratch.') ? '<% const scratch = go.scratch() %>\n' : ''
  return { text: `${scratch}${text.replaceAll(' /* range */', '').trim()}\n`, dropped: translation.dropped }
}
