import type { IndexedPage } from '../format.ts'
import { isUnspaced, wordsIn } from './words.ts'

/** Plain text and marked text in turns, starting with plain. */
export type Marked = string[]

/** A place in a page that a result leads to. */
export interface Place {
  url: string
  title: Marked
  heading: Marked | undefined
  snippet: Marked
}

/** Which of the query's terms a term of the text answers, if any. */
export type Matcher = (term: string) => string | undefined

type Hit = [asked: string, start: number, end: number]

const MOST_PLACES = 3
const SNIPPET = 170
const BEFORE_HIT = 40

function hitsIn(text: string, answers: Matcher): Hit[] {
  return wordsIn(text).flatMap(([term, start, end]): Hit[] => {
    const asked = answers(term)
    if (!asked) return []
    // One character finds the pairs that it starts, and only it is marked.
    return [[asked, start, isUnspaced(asked) && asked !== term ? start + asked.length : end]]
  })
}

const variety = (hits: Hit[]): number => new Set(hits.map(([asked]) => asked)).size

function mark(text: string, hits: Hit[], from = 0, to = text.length): Marked {
  const pieces: Marked = []
  let at = from
  for (const [, start, end] of hits.filter(([, start, end]) => start >= from && end <= to)) {
    if (pieces.length && start <= at) pieces.push(pieces.pop() + text.slice(at, end))
    else pieces.push(text.slice(at, start), text.slice(start, end))
    at = end
  }
  pieces.push(text.slice(at, to) + (to < text.length ? '…' : ''))
  if (from > 0) pieces[0] = `…${pieces[0]}`
  return pieces
}

/** The stretch of a text that has the most of the query's terms, as a start and that number. */
function bestStretch(hits: Hit[]): [start: number, terms: number] {
  let best: [number, number] = [0, 0]
  hits.forEach(([, start], at) => {
    const terms = variety(hits.slice(at, at + 20).filter(([, , end]) => end <= start + SNIPPET / 2))
    if (terms > best[1]) best = [start, terms]
  })
  return best
}

function snippetOf(text: string, hits: Hit[]): Marked {
  const [start] = bestStretch(hits)
  // Cuts at a space if one is near, and never within a character.
  const cut = (at: number): number => {
    const space = text.slice(at, at + 15).indexOf(' ')
    return space >= 0 ? at + space : at + Number(/[\udc00-\udfff]/.test(text[at] ?? ''))
  }
  const from = start > BEFORE_HIT + 15 ? cut(start - BEFORE_HIT) : 0
  return mark(text, hits, text[from] === ' ' ? from + 1 : from, Math.min(text.length, cut(from + SNIPPET)))
}

/** The sections of a page that answer a query, best first. */
export function placesIn(page: IndexedPage, answers: Matcher): Place[] {
  const inTitle = hitsIn(page.title, answers)
  const sections = page.sections.map(([id, heading, written], at) => {
    const isTop = at === 0
    const isAbout = isTop && (!written || variety(hitsIn(page.about, answers)) > variety(hitsIn(written, answers)))
    const text = isAbout ? page.about : written
    const [inHeading, inText] = [isTop ? inTitle : hitsIn(heading, answers), hitsIn(text, answers)]
    const terms = variety([...inTitle, ...inHeading, ...inText])
    const score = terms * 100 + variety(inHeading) * 10 + bestStretch(inText)[1] + Math.min(inText.length, 9) / 10
    const place = (): Place => ({
      url: id ? `${page.url}#${encodeURIComponent(id)}` : page.url,
      title: mark(page.title, inTitle),
      heading: heading && heading !== page.title ? mark(heading, inHeading) : undefined,
      snippet: snippetOf(text, inText),
    })
    return { id, place, terms, score, hasHits: inHeading.length + inText.length > 0 }
  })
  sections.sort((a, b) => b.score - a.score)
  return sections
    .filter(({ terms, hasHits }, at) => at === 0 || (hasHits && terms === sections[0]?.terms))
    .filter(({ id }, at, all) => all.findIndex((other) => other.id === id) === at)
    .slice(0, MOST_PLACES)
    .map(({ place }) => place())
}
