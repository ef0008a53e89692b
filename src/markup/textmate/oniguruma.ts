// Oniguruma is the engine that grammars are written for. Its package can only load it asynchronously, and rendering is
// synchronous, so this calls its WebAssembly directly. That is why the package's version is pinned.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { once } from '../../base/lazy.ts'
import { unobserved } from '../../base/observer.ts'

export interface Span {
  start: number
  end: number
  length: number
}

interface Exports {
  memory: { buffer: ArrayBuffer; grow(pages: number): void }
  omalloc(size: number): number
  ofree(address: number): void
  getLastOnigError(): number
  createOnigScanner(sources: number, lengths: number, count: number): number
  findNextOnigScannerMatch(scanner: number, id: number, text: number, size: number, from: number, flags: number): number
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object, imports: object) => { exports: Exports }
}

const PAGE = 65_536
const SPARE_PAGES = 16
const NO_ERROR = 'undefined error code'

const engine = once(() => {
  const file = createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')
  const env = {
    emscripten_get_now: () => 0,
    fd_write: () => 0,
    emscripten_memcpy_big: (to: number, from: number, size: number) => void heap.copyWithin(to, from, from + size),
    emscripten_resize_heap(size: number): boolean {
      calls.memory.grow(Math.ceil((size - heap.length) / PAGE) + SPARE_PAGES)
      heap = Buffer.from(calls.memory.buffer)
      return true
    },
  }
  const module = new WebAssembly.Module(unobserved(() => readFileSync(file)))
  const calls = new WebAssembly.Instance(module, { env, wasi_snapshot_preview1: env }).exports
  let heap = Buffer.from(calls.memory.buffer)
  return { calls, heap: () => heap }
})

function store(bytes: Uint8Array): number {
  const address = engine().calls.omalloc(bytes.length + 1)
  engine().heap().set(bytes, address)
  return address
}

/** The address of a compiled expression, or 0 for one that is not valid, which matches nothing. */
export function compile(source: string): number {
  const { calls } = engine()
  const bytes = Buffer.from(source)
  const text = store(bytes)
  const lists = store(new Uint8Array(Uint32Array.of(text, bytes.length).buffer))
  const compiled = calls.createOnigScanner(lists, lists + 4, 1)
  calls.ofree(lists)
  calls.ofree(text)
  // It gives an address even then, and only its message tells.
  const message = calls.getLastOnigError()
  return engine()
    .heap()
    .toString('latin1', message, message + NO_ERROR.length) === NO_ERROR
    ? compiled
    : 0
}

/** The text last searched, as the engine holds it: in UTF-8. */
let held = { text: '', address: 0, size: 0, offsets: [0], indexes: [0] }

/** Each search gives its text a new id, or the engine would answer from an earlier one. */
let searches = 0

function hold(text: string): void {
  engine().calls.ofree(held.address)
  const bytes = Buffer.from(text)
  const offsets: number[] = []
  const indexes: number[] = []
  for (const character of `${text} `) {
    const index = offsets.length
    for (let units = character.length; units > 0; units--) offsets.push(indexes.length)
    for (let size = character < '\x80' ? 1 : Buffer.byteLength(character); size > 0; size--) indexes.push(index)
  }
  held = { text, address: store(bytes), size: bytes.length, offsets, indexes }
}

/** The first match from an index on, and then its groups. */
export function search(compiled: number, text: string, from: number): Span[] | undefined {
  if (!compiled) return undefined
  if (held.text !== text || !held.address) hold(text)
  const { address, size, offsets, indexes } = held
  const result = engine().calls.findNextOnigScannerMatch(compiled, ++searches, address, size, offsets[from] ?? size, 0)
  if (!result) return undefined
  const heap = engine().heap()
  const spans: Span[] = []
  for (let at = result + 8, count = heap.readInt32LE(result + 4); count > 0; at += 8, count--) {
    const start = indexes[heap.readInt32LE(at)] ?? text.length
    const end = indexes[heap.readInt32LE(at + 4)] ?? text.length
    spans.push({ start, end, length: end - start })
  }
  return spans
}
