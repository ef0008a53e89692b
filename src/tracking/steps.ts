import type { Inspection } from './membrane.ts'

/** What was done to which object. A call's operand is its receiver and arguments; a symbol key is in an array. */
export type Action = [operation: Inspection | 'call', handle: number, operand: unknown]

interface Step {
  /** The action as JSON. */
  text: string
  action: Action
  signature: string
}

const MOST_KEPT = 5000
/** Pages share most of their steps. A call is not kept, since its arguments must be new for each. */
const kept = new Map<string, Step>()

/** A step as it is stored: an action as JSON, a tab, and the signature of its result. */
export const writeStep = (text: string, signature: string): string => `${text}\t${signature}`

export function readStep(written: string): Step {
  let step = kept.get(written)
  if (step) return step
  const text = written.slice(0, written.indexOf('\t'))
  step = { text, action: JSON.parse(text), signature: written.slice(text.length + 1) }
  if (step.action[0] !== 'call' && kept.size < MOST_KEPT) kept.set(written, step)
  return step
}
