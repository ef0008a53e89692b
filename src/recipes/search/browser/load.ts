import { type IndexPart, partName, RECEIVER } from '../format.ts'
import type { Finder } from './finder.ts'

/** How long the page may be kept busy at a time, in milliseconds. */
const SLICE = 30

/** What the engine's script and the parts of the index find on `window`. */
export interface Shared {
  PlainsiteFinder: typeof Finder
  [RECEIVER](part: IndexPart): void
}
const shared = window as unknown as Shared

function run(url: URL): Promise<HTMLScriptElement> {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement('script'), { src: url.href, charset: 'utf-8', onerror: reject })
    script.onload = () => resolve(script)
    document.head.append(script)
  })
}

const received = new WeakMap<object, IndexPart>()

/** A part keeps its name when its content changes, so the browser is made to ask whether its copy still holds. */
async function loadPart(url: URL): Promise<IndexPart> {
  if (url.protocol === 'file:') {
    shared[RECEIVER] = (part) => received.set(document.currentScript as object, part)
    return received.get(await run(new URL(`?${Date.now()}`, url))) as IndexPart
  }
  const text = await (await fetch(url, { cache: 'no-cache' })).text()
  return JSON.parse(text.slice(text.indexOf('(') + 1, text.lastIndexOf(')')))
}

/** Unlike a timer, a message is not delayed. */
const pause = (): Promise<unknown> =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = resolve
    port2.postMessage(0)
  })

/** Fetches and indexes every page. `onProgress` is given the finder after each part, so that results can come early. */
export async function loadIndex(box: URL, onProgress: (finder: Finder) => void): Promise<void> {
  const load = (number: number): Promise<IndexPart> => loadPart(new URL(partName(number), box))
  const [first] = await Promise.all([load(0), run(new URL(`engine.js${box.search}`, box))])
  const parts = Array.from({ length: first.parts }, (_, number) => (number ? load(number) : first))
  // A failure is met in its turn below, and is not unhandled meanwhile.
  void Promise.allSettled(parts)
  const finder = new shared.PlainsiteFinder()
  let paused = performance.now()
  for (const part of parts) {
    for (const page of (await part).pages) {
      finder.add({ ...page, url: new URL(page.url, box).href })
      if (performance.now() - paused < SLICE) continue
      await pause()
      paused = performance.now()
    }
    onProgress(finder)
  }
}
