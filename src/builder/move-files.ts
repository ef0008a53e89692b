import { close, constants, lstatSync, openSync, renameSync, statfsSync } from 'node:fs'
import { patiently, stampOf } from '../base/files.ts'

type Move = [to: string, from: string, mayReplace: boolean]

const EXT4 = 0xef53
const MOST_HELD = 32

/**
 * Gives the stamp of each file or folder in its new place.
 *
 * ext4 frees a replaced file within the rename, and may wait for the disk to do so. It frees one that is open when
 * that is closed, which several threads can do at once. Other file systems may refuse to replace an open file.
 */
export async function moveFiles(moves: Move[]): Promise<string[]> {
  const [first] = moves
  const holdsReplaced = first && process.platform === 'linux' && statfsSync(first[1]).type === EXT4
  const closing: Promise<unknown>[] = []
  const stamps: string[] = []
  try {
    for (const [to, from, mayReplace] of moves) {
      const replaced = holdsReplaced && mayReplace ? tryToOpen(to) : undefined
      try {
        patiently(() => renameSync(from, to))
      } finally {
        if (replaced !== undefined) closing.push(new Promise((done) => close(replaced, done)))
      }
      stamps.push(stampOf(lstatSync(to)))
      if (closing.length > MOST_HELD) await closing.shift()
    }
    return stamps
  } finally {
    await Promise.all(closing)
  }
}

function tryToOpen(path: string): number | undefined {
  try {
    return openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK)
  } catch {
    return undefined
  }
}
