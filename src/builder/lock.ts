import { existsSync, mkdirSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { codeOf } from '../base/errors.ts'
import { readIfPresent, statIfPresent } from '../base/files.ts'
import { digest } from '../base/hash.ts'
import { STATE_FOLDER } from '../base/paths.ts'
import { makeStateFolder } from '../base/state-folder.ts'

const HEARTBEAT = 2000
/** How long a ticket may go untouched: when its process cannot be looked up, and when its number may have been reused. */
const PATIENCE = { elsewhere: 20_000, here: 600_000 }

/**
 * Takes turns with other builds of a site. Each puts down a ticket and goes ahead if it sees no other live one, so
 * there is no lock to take over, and no race in taking it.
 */
export async function withLock<Value>(
  root: string,
  onWait: (() => void) | undefined,
  work: () => Promise<Value>,
): Promise<Value> {
  const folder = join(root, STATE_FOLDER, 'lock')
  makeStateFolder(root)
  mkdirSync(folder, { recursive: true })

  const name = `${process.pid}.${digest(hostname())}.${Math.random().toString(36).slice(2)}`
  const ticket = join(folder, name)
  for (let tries = 0; ; tries++) {
    writeFileSync(ticket, '')
    if (!readdirSync(folder).some((other) => other !== name && isHeld(folder, other))) break
    rmSync(ticket)
    if (tries === 3) onWait?.()
    await setTimeout(50 + Math.random() * 100)
  }

  const heartbeat = setInterval(
    () => existsSync(ticket) && utimesSync(ticket, new Date(), new Date()),
    HEARTBEAT,
  ).unref()
  try {
    removeHalfWritten(join(root, STATE_FOLDER))
    return await work()
  } finally {
    clearInterval(heartbeat)
    rmSync(ticket, { force: true })
  }
}

/** A killed build may have left the temporary file of an atomic write. */
function removeHalfWritten(state: string): void {
  for (const folder of ['cache', 'outputs'].map((name) => join(state, name)).filter(existsSync)) {
    for (const name of readdirSync(folder)) if (name.endsWith('~')) rmSync(join(folder, name))
  }
}

/** Whether a ticket's build is still running. A dead build's ticket is removed. */
function isHeld(folder: string, name: string): boolean {
  const [pid, host] = name.split('.')
  const stats = statIfPresent(join(folder, name))
  if (!stats) return false
  const age = Date.now() - stats.mtimeMs
  const isHere = host === digest(hostname())
  const held =
    host !== undefined &&
    (isHere ? age < PATIENCE.here && wasRunning(Number(pid), age) : Math.abs(age) < PATIENCE.elsewhere)
  if (!held) rmSync(join(folder, name), { force: true, recursive: true })
  return held
}

function wasRunning(pid: number, millisecondsAgo: number): boolean {
  // In a container every build may have the same number.
  if (pid === process.pid) return millisecondsAgo < process.uptime() * 1000
  try {
    process.kill(pid, 0)
    // A killed process answers until its parent collects it. Linux shows that state as Z.
    return !/\) Z /.test(readIfPresent(`/proc/${pid}/stat`)?.toString() ?? '')
  } catch (error) {
    return codeOf(error) === 'EPERM'
  }
}
