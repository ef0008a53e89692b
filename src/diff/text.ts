import { loadPackage } from '../base/lazy.ts'
import { compareFiles } from './compare-files.ts'

const UNSEEN = /^(script|style|template|annotation)$/
const IN_A_LINE =
  /^(a|abbr|b|bdi|bdo|cite|code|data|del|dfn|em|i|ins|kbd|mark|q|s|samp|small|span|strong|sub|sup|time|tt|u|var|wbr|ruby|r[pt]|math|semantics|m(?!ain$|enu$)\w+)$/

/** What a reader sees of a page: a line for its title, for each paragraph or other block, and for each line of code. */
export function visibleText(html: string): string {
  const { Parser } = loadPackage<typeof import('htmlparser2')>('htmlparser2')
  const open: { isUnseen: boolean; keepsLines: boolean }[] = []
  let text = ''
  const parser = new Parser({
    onopentag(name, attributes) {
      const outer = open.at(-1)
      const isHidden = UNSEEN.test(name) || 'hidden' in attributes || attributes.class === 'katex-html'
      open.push({ isUnseen: outer?.isUnseen || isHidden, keepsLines: outer?.keepsLines || name === 'pre' })
      if (!IN_A_LINE.test(name)) text += '\n'
    },
    onclosetag(name) {
      open.pop()
      if (!IN_A_LINE.test(name)) text += '\n'
    },
    ontext(words) {
      if (!open.at(-1)?.isUnseen) text += open.at(-1)?.keepsLines ? words : words.replace(/\s+/g, ' ')
    },
  })
  parser.end(html)
  // A control character could command the terminal.
  const lines = text.split('\n').map((line) => line.replace(/[\s\p{Cc}]+/gu, ' ').trim())
  return lines.flatMap((line) => (line ? `${line}\n` : [])).join('')
}

/** For each page as it was and is, the lines that went and came. */
export async function textChanges(scratch: string, pages: [was: Buffer, is: Buffer][]): Promise<string[]> {
  const side = (at: 0 | 1) => pages.map((pair) => visibleText(pair[at].toString())).entries()
  const patch = await compareFiles(scratch, { a: side(0), b: side(1) }, ['--no-renames', '--unified=0'])
  const changes = pages.map(() => '')
  for (const section of patch.split(/^diff --git a\//m).slice(1)) {
    const lines = section.slice(section.indexOf('\n@@')).split('\n')
    const changed = lines.filter((line) => /^[-+]/.test(line)).map((line) => `${line[0]} ${line.slice(1)}`)
    changes[Number.parseInt(section, 10)] = changed.join('\n')
  }
  return changes
}
