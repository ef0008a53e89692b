import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { realPath } from '../base/files.ts'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
const inUse = new Set<string>()

/** Does some work in a temporary folder, which is removed afterwards, and also if the process is ended meanwhile. */
export async function inScratchFolder<Value>(work: (folder: string) => Promise<Value>): Promise<Value> {
  if (inUse.size === 0) listen('on')
  try {
    const folder = realPath(mkdtempSync(join(tmpdir(), 'plainsite-diff-')))
    inUse.add(folder)
    return await work(folder).finally(() => remove(folder))
  } finally {
    if (inUse.size === 0) listen('off')
  }
}

function listen(change: 'on' | 'off'): void {
  process[change]('exit', removeAll)
  for (const signal of SIGNALS) process[change](signal, passOn)
}

/** Ends the process as the signal would have, unless a program that uses the library handles it. */
function passOn(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return
  removeAll()
  listen('off')
  process.kill(process.pid, signal)
}

function removeAll(): void {
  inUse.forEach(remove)
}

function remove(folder: string): void {
  inUse.delete(folder)
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 })
}
