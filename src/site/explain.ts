import { type Problem, problemsOf, SiteError } from '../base/errors.ts'
import { suggest } from '../base/suggest.ts'
import type { Workshop } from './workshop.ts'

const UNKNOWN_FUNCTION = /^TypeError: (site\d*\.)?(\w+) is not a function/

/** Places an error: in the site's code if it was thrown there, else where it says, else at `origin`. */
export function explainError(parts: Workshop, error: unknown, origin?: Error): Problem[] {
  return placed(parts, error, origin).map((problem) => {
    const [, ofSite, name] = UNKNOWN_FUNCTION.exec(problem.message) ?? []
    if (name === undefined) return problem
    const known = ofSite ? [parts.site] : [parts.helpers, parts.builtIns, { include: 0, block: 0, render: 0 }]
    const names = known.flatMap(Object.keys).filter((it) => it !== name)
    return { ...problem, remedy: suggest(name, names, problem.remedy ?? '') }
  })
}

function placed({ code }: Workshop, error: unknown, origin: Error | undefined): Problem[] {
  for (let cause = error; cause instanceof Error; cause = cause.cause) {
    const place = cause instanceof SiteError ? undefined : code.placeOf(cause)
    if (place) return problemsOf(cause, place)
  }
  return problemsOf(error, code.placeOf(error) ?? code.placeOf(origin))
}
