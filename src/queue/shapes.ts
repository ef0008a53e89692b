import { isPlainObject } from '../base/values.ts'

/** Tells whether a value that came from Redis is what it should be. */
export type Shape<Value> = (value: unknown) => value is Value
export type Shaped<Of> = Of extends Shape<infer Value> ? Value : never

export const text = (value: unknown): value is string => typeof value === 'string'
export const flag = (value: unknown): value is boolean => typeof value === 'boolean'
export const whole = (value: unknown): value is number => Number.isSafeInteger(value)

export const optional =
  <Value>(shape: Shape<Value>) =>
  (value: unknown): value is Value | undefined =>
    value === undefined || shape(value)

export const listOf =
  <Value>(shape: Shape<Value>) =>
  (value: unknown): value is Value[] =>
    Array.isArray(value) && value.every(shape)

export const tableOf =
  <Value>(shape: Shape<Value>) =>
  (value: unknown): value is Record<string, Value> =>
    isPlainObject(value) && Object.values(value).every(shape)

export const objectOf =
  <Members extends Record<string, Shape<unknown>>>(members: Members) =>
  (value: unknown): value is { [Key in keyof Members]: Shaped<Members[Key]> } =>
    isPlainObject(value) && Object.entries(members).every(([key, shape]) => shape(value[key]))

/** Nothing if the text is missing, is not JSON, or has another shape. */
export function parseAs<Value>(shape: Shape<Value>, json: string | null | undefined): Value | undefined {
  try {
    const value: unknown = JSON.parse(json ?? '')
    return shape(value) ? value : undefined
  } catch {
    return undefined
  }
}
