import { looseKey } from '../../base/names.ts'
import type { Path } from './validate.ts'

const KEY = /^[\s{[-]*(?:export const )?["']?(:?[^"':=\]]+?)["']?\s*[:=\]]/

/** The line of a key or of a list's entry, or of the closest thing around it that is written. */
export function lineOfPath(frontMatter: string, path: Path): number {
  const indentOf = (line: string): number => line.search(/[^\s-]|$/)
  let lines = frontMatter.split('\n').map((text, at) => ({ text, number: at + 1 }))
  let found = 1
  for (const step of path) {
    const isEntry = /^\d+$/.test(step)
    const depthOf = (text: string): number => (isEntry ? text.indexOf('-') : indentOf(text))
    const matches = lines.filter(({ text }) =>
      isEntry ? /^\s*-(\s|$)/.test(text) : looseKey(KEY.exec(text)?.[1] ?? '') === looseKey(step),
    )
    const least = Math.min(...matches.map(({ text }) => depthOf(text)))
    const match = matches.filter(({ text }) => depthOf(text) === least)[isEntry ? Number(step) : 0]
    if (!match) break
    found = match.number
    // What belongs to it is indented further, or in TOML follows its header.
    const after = lines.filter(({ number }) => number > found)
    const isOutside = ({ text }: { text: string }): boolean =>
      match.text.startsWith('[')
        ? text.startsWith('[')
        : /\w/.test(text) && (isEntry ? text.search(/\S/) : indentOf(text)) <= least
    const end = after.findIndex(isOutside)
    lines = [
      ...(isEntry ? [{ ...match, text: match.text.replace('-', ' ') }] : []),
      ...after.slice(0, end < 0 ? undefined : end),
    ]
  }
  return found
}
