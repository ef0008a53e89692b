import { fault } from './errors.ts'
import { lazyPackage } from './lazy.ts'

const levenshtein = lazyPackage<typeof import('fastest-levenshtein')>('fastest-levenshtein')

/** The candidate that a mistyped name most likely meant. */
export function closest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase()
  // Paths are often given from the site's root where they should start further down.
  const withoutHome = wanted.replace(/^(_src\/)?((templates|data|assets)\/)?/, '')
  let best: string | undefined
  let least = Math.max(2, Math.floor(wanted.length / 3)) + 1
  for (const candidate of candidates) {
    const lower = candidate.toLowerCase()
    const distance = lower.endsWith(`/${wanted}`) || withoutHome === lower ? 1 : levenshtein().distance(wanted, lower)
    if (distance < least && distance < Math.max(wanted.length, lower.length)) {
      best = candidate
      least = distance
    }
  }
  return best
}

/** Whether a name has one letter too many, too few or wrong, or the right letters in another order. */
export function isOneSlipFrom(meant: string, name: string): boolean {
  if (name === meant || Math.abs(name.length - meant.length) > 1) return false
  return [...name].sort().join() === [...meant].sort().join() || levenshtein().distance(meant, name) === 1
}

export function suggest(name: string, candidates: Iterable<string>, otherwise: string): string {
  const match = closest(name, candidates)
  return match === undefined ? otherwise : `Did you mean "${match}"?`
}

/** Says which option was not meant, if one is not among `known`. `owner` is what takes them, such as "A route". */
export function mistypedOption(
  owner: string,
  options: object | undefined,
  known: string[],
): [message: string, remedy: string] | undefined {
  const unknown = Object.keys(options ?? {}).find((key) => !known.includes(key))
  if (unknown === undefined) return undefined
  return [`${owner} has no option "${unknown}".`, suggest(unknown, known, `Its options are ${known.join(', ')}.`)]
}

export function checkOptions(owner: string, options: object | undefined, known: string[]): void {
  const mistake = mistypedOption(owner, options, known)
  if (mistake) throw fault(...mistake)
}
