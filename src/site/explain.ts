import { type Problem, problemsOf, SiteError } from '../base/errors.ts'
import { suggest } from '../base/suggest.ts'
import type { SiteCode } from '../sources/code.ts'

/** JavaScript gives the name in no other way than in its message. */
const UNKNOWN_FUNCTION = /^TypeError: (site\d*\.)?(\w+) is not a function/

/** Gives a function that places an error: in the site's code if it was thrown there, else where it says, else at `origin`. */
export function errorExplainer(code: SiteCode, callable: () => { site: object; helpers: string[] }) {
  return (error: unknown, origin?: Error): Problem[] =>
    placed(code, error, origin).map((problem) => {
      const [, ofSite, name] = UNKNOWN_FUNCTION.exec(problem.message) ?? []
      if (name === undefined) return problem
      const { site, helpers } = callable()
      const isMethod = typeof Object.getOwnPropertyDescriptor(site, name)?.value === 'function'
      if (isMethod && !ofSite) return { ...problem, remedy: `Write site.${name}(…).` }
      const names = ofSite ? Object.keys(site) : [...helpers, 'include', 'block', 'render']
      return {
        ...problem,
        remedy: suggest(
          name,
          names.filter((it) => it !== name),
          problem.remedy ?? '',
        ),
      }
    })
}

function placed(code: SiteCode, error: unknown, origin: Error | undefined): Problem[] {
  for (let cause = error; cause instanceof Error; cause = cause.cause) {
    const place = cause instanceof SiteError ? undefined : code.placeOf(cause)
    if (place) return problemsOf(cause, place)
  }
  return problemsOf(error, code.placeOf(error) ?? code.placeOf(origin))
}
