import { lazyPackage } from './lazy.ts'

const levenshtein = lazyPackage<typeof import('fastest-levenshtein')>('fastest-levenshtein')

/** The candidate that a mistyped name most likely meant. */
export function closest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase()
  let best: string | undefined
  let least = Math.max(2, Math.floor(wanted.length / 3)) + 1
  for (const candidate of candidates) {
    const lower = candidate.toLowerCase()
    const distance = lower.endsWith(`/${wanted}`) ? 1 : levenshtein().distance(wanted, lower)
    if (distance < least && distance < Math.max(wanted.length, lower.length)) {
      best = candidate
      least = distance
    }
  }
  return best
}

export function suggest(name: string, candidates: Iterable<string>, otherwise: string): string {
  const match = closest(name, candidates)
  return match === undefined ? otherwise : `Did you mean "${match}"?`
}
