import type { Place, Problem, ProblemCode } from '../api/index.ts'

export type { Place, Problem }

/** The site has one or more faults. */
export class SiteError extends Error {
  override readonly name = 'SiteError'
  readonly problems: Problem[]

  constructor(problems: Problem[]) {
    super(problems.map(formatProblem).join('\n\n'))
    this.problems = problems
  }
}

/** A command or library function was called wrongly. */
export class UsageError extends Error {
  override readonly name = 'UsageError'
}

export function fault(message: string, remedy?: string, place?: Place & { code?: ProblemCode }): SiteError {
  return new SiteError([{ ...place, message, remedy }])
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code
}

/** For the exceptions that a site's code most often meets. */
const REMEDIES: [RegExp, string][] = [
  [
    /of (undefined|null)|not iterable|not a function|undefined or falsey/,
    'Check the names here. Guard one that may be absent with ?. or an if.',
  ],
  [/^DataCloneError/, 'Data from the site is a view that records reads. Copy it with JSON.parse(JSON.stringify(…)).'],
]

/** Any thrown value as problems. Those that have no place yet get this one. */
export function problemsOf(error: unknown, place?: Place): Problem[] {
  if (error instanceof SiteError) {
    return error.problems.map((problem) => (problem.file ? problem : { ...problem, ...place }))
  }
  const kind = error instanceof Error && error.name !== 'Error' ? `${error.name}: ` : ''
  const message = kind + messageOf(error)
  return [{ ...place, message, remedy: REMEDIES.find(([pattern]) => pattern.test(message))?.[1] }]
}

export const isOfComponent = ({ code }: Problem): boolean => code?.endsWith('-component') === true

/** Whether a warning is of something written in a body, and so is given for each line that has it. */
export const isSlip = (warning: Problem): boolean => warning.code === 'markdown' || isOfComponent(warning)

/** Merges problems that differ only in the pages they stopped. */
export function groupProblems(problems: Problem[]): Problem[] {
  const groups = new Map<string, Problem>()
  for (const problem of problems) {
    // A missing package is one fault, however many files need it.
    const key = `${problem.code === 'missing-package' ? '' : formatPlace(problem)} ${problem.message}`
    const group = groups.get(key)
    if (group) group.pages?.push(...(problem.pages ?? []))
    else groups.set(key, { ...problem, pages: problem.pages?.slice() })
  }
  return [...groups.values()]
}

export function formatPlace({ file, line, column }: Place): string {
  return [file, line, line && column].filter(Boolean).join(':')
}

export function formatProblem(problem: Problem): string {
  const { file, line, message, excerpt, usedAt, remedy, pages } = problem
  const lines = [file ? `${formatPlace(problem)}  ${message}` : message]
  if (excerpt) lines.push(`  ${line ? `${line} | ` : ''}${excerpt}`)
  if (usedAt) lines.push(`  The component is used at ${formatPlace(usedAt)}.`)
  if (remedy) lines.push(`  ${remedy}`)
  if (pages?.length) lines.push(`  While rendering ${listSome(pages)}.`)
  return lines.join('\n')
}

export function listSome(names: readonly string[], most = 3): string {
  const shown = names.slice(0, most).join(', ')
  return names.length > most ? `${shown} and ${names.length - most} more` : shown
}

/** The line and column of an offset in a text. */
export function positionAt(text: string, offset: number): { line: number; column: number } {
  let line = 1
  let start = 0
  for (let end = text.indexOf('\n'); end !== -1 && end < offset; end = text.indexOf('\n', start)) {
    line++
    start = end + 1
  }
  return { line, column: offset - start + 1 }
}
