import { isPlainObject } from '../base/values.ts'

/** A value as TypeScript. Whatever a text holds, it stays text. */
export function literal(value: unknown): string {
  if (typeof value === 'string')
    return `'${JSON.stringify(value)
      .slice(1, -1)
      .replace(/\\.|['\u2028\u2029]/g, respell)}'`
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`
  if (isPlainObject(value)) return objectLiteral(Object.entries(value).map(([key, it]) => [key, literal(it)]))
  return String(value)
}

const RESPELLED: Record<string, string> = { "'": "\\'", '\\"': '"', '\u2028': '\\u2028', '\u2029': '\\u2029' }
const respell = (mark: string): string => RESPELLED[mark] ?? mark

/** An object whose values are code already. */
export function objectLiteral(members: [key: string, code: string][]): string {
  const written = members.map(([key, code]) => `${/^[a-z_]\w*$/i.test(key) ? key : literal(key)}: ${code}`)
  return written.length ? `{ ${written.join(', ')} }` : '{}'
}

export const call = (name: string, ...values: unknown[]): string => `${name}(${values.map(literal).join(', ')})`

export const indent = (code: string): string => code.replace(/^(?=.)/gm, '  ')

/** A module whose default export takes one parameter, as routes.ts and controller.ts do. */
export function moduleOf(parameter: string, type: string, body: string, imports: string[] = []): string {
  const head = [`import type { ${type} } from 'plainsite'`, ...imports].join('\n')
  return `${head}\n\nexport default function (${parameter}: ${type}) {\n${indent(body)}\n}\n`
}
