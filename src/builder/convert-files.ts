import { readFileSync } from 'node:fs'
import type { MessagePort } from 'node:worker_threads'
import { digest } from '../base/hash.ts'
import { bodyIn, readEntry } from '../content/entry.ts'
import type { Dialect } from '../markup/dialect.ts'
import { Converter } from '../markup/markdown.ts'
import { keyOfDialect, pack, separatedDigest, separatedSource } from '../markup/markup.ts'
import type { Wording } from '../markup/wording.ts'
import { decodeText } from '../sources/decode.ts'
import { findFrontMatter } from '../sources/front-matter.ts'
import { workerThreads } from './threads.ts'

/** Markdown files, shared out among threads through shared memory, so that none waits to be handed the next. */
export interface Worklist {
  files: string[]
  /** A first guess. What routes.ts chooses comes through the port. */
  dialect: Dialect
  separator: string | undefined
  /** For each file, whether a thread has taken it. */
  taken: Int32Array
  /** The indexes of the files, most urgent first. */
  order: Int32Array
  /** Its one number grows when the order changes. */
  revision: Int32Array
}

/** What a thread is told as routes.ts chooses, and once it has run. */
export interface Choices {
  dialect: Dialect
  /** By a file's index, unless it is worded as English is. */
  wordings: Map<number, Wording>
}

/** Results, packed end to end in `bytes`. A file that failed has no digest. */
export interface Conversions {
  done: { index: number; dialectKey: string; isWorded: boolean; digest?: string; length: number }[]
  bytes: Uint8Array
}

const MILLISECONDS_A_MESSAGE = 8

/** Takes files off a worklist, each at most once whichever thread asks. */
export function* take({ taken, order, revision }: Worklist, wants = (_index: number) => true): Generator<number> {
  let seen = -1
  for (let at = 0; at < order.length || Atomics.load(revision, 0) !== seen; at++) {
    if (Atomics.load(revision, 0) !== seen) [seen, at] = [Atomics.load(revision, 0), 0]
    const index = Atomics.load(order, at)
    if (Atomics.load(taken, index) === 0 && wants(index) && Atomics.exchange(taken, index, 1) === 0) yield index
  }
}

/** Results are keyed by the text that was converted, so a wrong guess at a body, or a changed file, is only a miss. */
export function convertFiles({ worklist, port }: { worklist: Worklist; port: MessagePort }): void {
  const { files, dialect, separator } = worklist
  let [converter, dialectKey] = [new Converter(dialect), keyOfDialect(dialect)]
  let wordings: Choices['wordings'] = new Map()
  let done: Conversions['done'] = []
  let texts: string[] = []
  let due = 0
  const send = (): void => {
    const bytes = new TextEncoder().encode(texts.join(''))
    port.postMessage({ done, bytes } satisfies Conversions, [bytes.buffer])
    done = []
    texts = []
    due = performance.now() + MILLISECONDS_A_MESSAGE
  }

  for (const index of take(worklist)) {
    const chosen = latestOn(port)
    if (chosen) {
      converter = new Converter(chosen.dialect)
      dialectKey = keyOfDialect(chosen.dialect)
      wordings = chosen.wordings
    }
    const isWorded = wordings.has(index)
    try {
      const body = bodyOfFile(files[index] as string)
      const packed = pack(converter.convert(separatedSource(body.source, separator), 'markdown', wordings.get(index)))
      done.push({
        index,
        dialectKey,
        isWorded,
        digest: separatedDigest(body.digest, separator),
        length: Buffer.byteLength(packed),
      })
      texts.push(packed)
    } catch {
      // The page that reads the body meets the same fault, and reports it.
      done.push({ index, dialectKey, isWorded, length: 0 })
    }
    if (performance.now() > due) send()
  }
  send()
}

function latestOn(port: MessagePort): Choices | undefined {
  const received = workerThreads().receiveMessageOnPort(port)
  return received && (latestOn(port) ?? received.message)
}

function bodyOfFile(file: string): { source: string; digest: string } {
  const text = decodeText(readFileSync(file), file)
  const bodyStart = findFrontMatter(text, file)?.bodyStart ?? 0
  // With a title the body is whole, and the fields need not be parsed.
  if (/title/i.test(text.slice(0, bodyStart)))
    return { source: text.slice(bodyStart), digest: digest(text.slice(bodyStart)) }
  const entry = readEntry({ file, text, name: 'untitled', format: 'markdown', timezone: 'UTC' })
  return { source: bodyIn(text, entry).source, digest: entry.body }
}
