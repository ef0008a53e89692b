import { Console } from 'node:console'
import { formatPlace, formatProblem, isSlip, listSome, type Problem } from '../base/errors.ts'
import { remember } from '../base/lazy.ts'
import { plural } from '../base/names.ts'

const SLIPS_SHOWN = 2
const MOST_SHOWN = 50
const BAR_WIDTH = 30
/** A build that ends sooner than this shows no bar. */
const BAR_DELAY = 500

let isBarShown = false

/** Messages go to standard error, so that standard output holds only what a command was asked for. */
export function say(message: string): void {
  clearBar()
  process.stderr.write(`${message}\n`)
}

export function print(text: string): void {
  clearBar()
  process.stdout.write(`${text}\n`)
}

/** Sends what the site's own code logs to standard error, where it cannot spoil JSON. */
export function reserveStandardOutput(): void {
  globalThis.console = new Console(process.stderr)
}

export function reportProblems(problems: Problem[]): void {
  say(problems.slice(0, MOST_SHOWN).map(formatProblem).join('\n\n'))
  if (problems.length > MOST_SHOWN) say(`\n… and ${plural(problems.length - MOST_SHOWN, 'more fault')}.`)
}

/** An old blog may make one slip hundreds of times, so each kind is shown a few times and then by its places alone. */
function withSlipsGrouped(warnings: Problem[]): Problem[] {
  const kinds = new Map<string, Problem[]>()
  for (const slip of warnings) if (isSlip(slip)) remember(kinds, slip.message, () => []).push(slip)
  const grouped = [...kinds.values()].flatMap((slips) => {
    const others = slips.slice(SLIPS_SHOWN).map(formatPlace)
    const message = `The same in ${plural(others.length, 'more place')}: ${listSome(others)}. With --json, each is given in full.`
    return others.length > 1 ? [...slips.slice(0, SLIPS_SHOWN), { message }] : slips
  })
  return [...warnings.filter((warning) => !isSlip(warning)), ...grouped]
}

export function reportWarnings(all: Problem[]): void {
  const warnings = withSlipsGrouped(all)
  for (const warning of warnings.slice(0, MOST_SHOWN)) say(`Warning: ${formatProblem(warning)}`)
  if (warnings.length > MOST_SHOWN) say(`… and ${plural(warnings.length - MOST_SHOWN, 'more warning')}.`)
}

/** Draws progress on a terminal. Nothing anywhere else. */
export function progressBar(): ((done: number, total: number) => void) | undefined {
  if (!process.stderr.isTTY) return undefined
  let nextDraw = Date.now() + BAR_DELAY
  return (done, total) => {
    if (Date.now() < nextDraw) return
    nextDraw = Date.now() + 80
    const filled = Math.round((done / Math.max(1, total)) * BAR_WIDTH)
    process.stderr.write(`\r[${'#'.repeat(filled).padEnd(BAR_WIDTH, '-')}] ${done}/${total}`)
    isBarShown = true
  }
}

function clearBar(): void {
  if (isBarShown) process.stderr.write('\r\x1b[K')
  isBarShown = false
}
