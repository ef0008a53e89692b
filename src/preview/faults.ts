import { type Problem, problemsOf, SiteError } from '../base/errors.ts'
import { presentable } from '../site/presentable.ts'

/** Whatever was thrown, as faults that are fit to show. A server outlives every error. */
export function asSiteError(error: unknown, root: string): SiteError {
  const isPlaced = error instanceof SiteError || (error as NodeJS.ErrnoException | undefined)?.syscall
  return presentable(isPlaced ? error : new SiteError(problemsOf(error)), root) as SiteError
}

/** Tells one problem from another, whichever pages it stopped. */
export function keyOf({ file, line, message, excerpt }: Problem): string {
  return JSON.stringify([file, line, message, excerpt])
}
