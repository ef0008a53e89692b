// Times whole processes, in turns, so that a change in the machine's speed reaches every one alike.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const GNU_TIME = process.platform === 'linux' && existsSync('/usr/bin/time') ? '/usr/bin/time' : undefined

// This variable adds about 35 ms to each start of Node.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env

export function execute(cwd, [program, ...args], environment = process.env) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    env: environment,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  })
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed (${status}): ${error?.message ?? stderr}`)
  return { stdout: stdout.trim(), stderr }
}

function timeOnce({ cwd, command, prepare, expect }) {
  prepare?.()
  // Writes that are still on their way to the disk would slow whichever run comes next.
  if (process.platform !== 'win32') spawnSync('sync')
  const report = join(tmpdir(), `plainsite-bench-${process.pid}`)
  const start = performance.now()
  const { stderr } = execute(cwd, GNU_TIME ? [GNU_TIME, '-f', '%M %U %S', '-o', report, ...command] : command, env)
  const seconds = (performance.now() - start) / 1000
  if (expect && !expect.test(stderr)) throw new Error(`Expected ${expect}, but the run said: ${stderr}`)
  const [kibibytes, user, system] = GNU_TIME ? readFileSync(report, 'utf8').split(' ').map(Number) : []
  rmSync(report, { force: true })
  return { seconds, cpuSeconds: user + system, mebibytes: kibibytes / 1024 }
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1]

/**
 * The median time, CPU time and peak memory of each job. A job has `cwd`, `command`, an untimed `prepare`, and an `expect`
 * pattern for its standard error, which shows that it did the work that it is named for.
 */
export function measure(jobs, runs) {
  const samples = Array.from({ length: runs }, () => Object.values(jobs).map(timeOnce))
  const of = (index, key) => median(samples.map((round) => round[index][key]))
  return Object.fromEntries(
    Object.keys(jobs).map((name, at) => [
      name,
      { seconds: of(at, 'seconds'), cpuSeconds: of(at, 'cpuSeconds'), mebibytes: of(at, 'mebibytes') },
    ]),
  )
}
