import { posix } from 'node:path'
import { folderOf, isUnder } from '../../base/paths.ts'
import { call, indent, literal, moduleOf } from '../code.ts'
import { dataOf, readRuby, type Statement, unreadLines, type Value } from '../languages/ruby.ts'
import type { Plan } from '../plan.ts'
import { standIn } from '../stand-ins.ts'

type Pattern = string | RegExp

const isPattern = (value: unknown): value is Pattern => typeof value === 'string' || value instanceof RegExp
const pairsOf = (args: Value[]): [Value, Value][] => args.flatMap((it) => (it instanceof Map ? [...it] : []))

/** A `controller.rb`, and the `controller.ts` that its plain literal calls make. */
export class StasisController {
  readonly #plan: Plan
  readonly #path: string
  readonly #folder: string
  readonly #statements: Statement[]
  readonly #unread: number[] = []
  #moved = new Map<string, string | undefined>()

  constructor(plan: Plan, path: string) {
    this.#plan = plan
    this.#path = path
    this.#folder = folderOf(path)
    this.#statements = readRuby(plan.old.skim(path))
  }

  /** The files that it names as layouts. */
  layouts(): string[] {
    return this.#statements
      .flatMap((it) => [it, ...(it.block?.statements ?? [])])
      .filter(({ name }) => name === 'layout')
      .flatMap(({ args }) => [args[0], ...pairsOf(args).map(([, layout]) => layout)])
      .flatMap((layout) => (typeof layout === 'string' ? this.#resolve(layout) : []))
  }

  ignores(path: string): boolean {
    const patterns = this.#statements.flatMap(({ name, args }) => (name === 'ignore' ? args.filter(isPattern) : []))
    return patterns.some((pattern) => this.#matches(pattern, path))
  }

  /** `moved` gives the new path of each template. */
  carry(moved: Map<string, string | undefined>): void {
    this.#moved = moved
    const to = posix.join('pages', this.#folder, 'controller.ts')
    const code = this.#each(this.#statements, (statement) => this.#translate(statement))
    this.#plan.add(to, moduleOf('c', 'Controller', code.join('\n')))
    if (this.#unread.length)
      this.#plan.keep(this.#path, `${unreadLines(this.#unread)} Write what is missing in _src/${to}.`)
    else this.#plan.becomes(this.#path, to)
  }

  #each(statements: Statement[], translate: (statement: Statement) => string[] | undefined): string[] {
    return statements.flatMap((statement) => {
      const code = translate(statement)
      if (!code) this.#unread.push(statement.line)
      return code ?? []
    })
  }

  #translate({ name, args, block }: Statement): string[] | undefined {
    const pairs = pairsOf(args)
    const forPairs = (type: string, write: (value: Value) => unknown): string[] | undefined =>
      args.length === 1 && pairs.length && pairs.every(([key, value]) => isPattern(key) && typeof value === type)
        ? pairs.flatMap(([key, value]) =>
            this.#patterns([key as Pattern]).map((it) => call(`c.${name}`, it, write(value))),
          )
        : undefined
    if (name === 'layout' && args.length === 1 && typeof args[0] === 'string')
      return [call('c.layout', this.#layout(args[0]))]
    if (name === 'layout') return forPairs('string', (layout) => this.#layout(String(layout)))
    if (name === 'priority') return forPairs('number', Number)
    if (!args.every(isPattern)) return undefined
    if (name === 'ignore') return [call('c.ignore', ...args)]
    if (name !== 'before' || !block) return undefined
    const lines = this.#each(block.statements, (statement) => this.#translateHook(statement))
    const patterns = this.#patterns(args).map((it) => `${literal(it)}, `)
    const isIdle = lines.length === 0 || (args.length > 0 && patterns.length === 0)
    return isIdle ? [] : [`c.before(${patterns.join('')}(page) => {`, ...lines.map(indent), '})']
  }

  #translateHook({ name, args }: Statement): string[] | undefined {
    const value = args.length === 1 ? dataOf(args[0]) : undefined
    if (value === undefined) return undefined
    if (/^@\w+=$/.test(name)) return [`page.locals.${name.slice(1, -1)} = ${literal(value)}`]
    if (typeof value !== 'string') return undefined
    if (name === 'layout') return [`page.layout = ${literal(this.#layout(value))}`]
    return name === 'instead' ? [call('page.instead', value)] : undefined
  }

  #resolve(name: string): string {
    const beside = posix.join(name.startsWith('/') ? '' : this.#folder, name).replace(/^\//, '')
    return this.#plan.old.has(name) && !this.#plan.old.has(beside) ? name : beside
  }

  #matches(pattern: Pattern, path: string): boolean {
    if (!isUnder(path, this.#folder)) return false
    return typeof pattern === 'string'
      ? isUnder(path, this.#resolve(pattern).replace(/\/$/, ''))
      : pattern.test(`/${path}`)
  }

  #fromHere(path: string): string {
    return posix.relative(`/${this.#folder}`, `/${path}`)
  }

  #layout(name: string): string {
    const path = this.#moved.get(this.#resolve(name))
    return path ? this.#fromHere(path) : standIn(this.#plan, 'page')
  }

  /** A pattern that names a file which was renamed gives way to the new names. */
  #patterns(patterns: Pattern[]): Pattern[] {
    return patterns.flatMap((pattern): Pattern[] => {
      const matched = [...this.#moved].filter(([path]) => this.#matches(pattern, path))
      const isIntact =
        matched.every(([path, to]) => path === to) && (typeof pattern !== 'string' || !pattern.startsWith('/'))
      return isIntact ? [pattern] : matched.flatMap(([, to]) => (to ? this.#fromHere(to) : []))
    })
  }
}
