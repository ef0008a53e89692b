/** A sequence of numbers as pairs of a first number and a count. What many pages share is numbered in one run. */
export type Runs = number[]

export function toRuns(numbers: Iterable<number>): Runs {
  const runs: Runs = []
  let next = -1
  for (const number of numbers) {
    if (number === next) (runs[runs.length - 1] as number)++
    else runs.push(number, 1)
    next = number + 1
  }
  return runs
}

/** The first number that passes a test. */
export function findInRuns(runs: Runs, test: (number: number) => boolean): number | undefined {
  for (let at = 0; at < runs.length; at += 2) {
    const first = runs[at] as number
    const end = first + (runs[at + 1] as number)
    for (let number = first; number < end; number++) if (test(number)) return number
  }
  return undefined
}

export function mapRuns<Value>(runs: Runs, map: (number: number) => Value): Value[] {
  const values: Value[] = []
  findInRuns(runs, (number) => values.push(map(number)) < 0)
  return values
}
