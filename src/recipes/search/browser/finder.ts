import MiniSearch, { type Query } from 'minisearch'
import type { IndexedPage } from '../format.ts'
import { type Place, placesIn } from './results.ts'
import { isUnspaced, termsIn, termsOfQuery } from './words.ts'

/** How many of the best pages are looked through for the query as a phrase. */
const MOST_COMPARED = 100
const PHRASE_BOOST = 3
const MOST_REPEATS = 8

const asWritten = (term: string): Query => {
  if (term.length > 1 || isUnspaced(term)) return { queries: [term], prefix: true }
  // One letter starts a word in nearly every text.
  return { combineWith: 'OR', queries: [term, { queries: [term], prefix: true, fields: ['title', 'headings'] }] }
}

/** Also finds words with one letter wrong, missing or extra, or with two swapped, which MiniSearch counts as two slips. */
const withSlips = (term: string): Query => {
  if (term.length < 3 || term.length > 40 || isUnspaced(term) || !/\p{L}/u.test(term)) return asWritten(term)
  return { combineWith: 'OR', queries: [{ queries: [term], prefix: true, fuzzy: 1 }, ...swapsOf(term)] }
}

const swapsOf = (term: string): string[] =>
  Array.from({ length: term.length - 1 }, (_, at) => term.slice(0, at) + term[at + 1] + term[at] + term.slice(at + 2))

/** Each repeat of a term costs as much to index as the first, and past a few it hardly moves the score. */
function withFewRepeats(terms: string[]): string[] {
  const counts = new Map<string, number>()
  return terms.filter((term) => {
    const count = counts.get(term) ?? 0
    counts.set(term, count + 1)
    return count < MOST_REPEATS
  })
}

/** Finds whole pages, so a query's words may lie in different sections. Those are chosen only for what is shown. */
export class Finder {
  readonly #pages: IndexedPage[] = []
  readonly #index = new MiniSearch({
    fields: ['title', 'headings', 'about', 'text'],
    tokenize: (text) => withFewRepeats(termsIn(text)),
    processTerm: (term) => term,
    searchOptions: { boost: { title: 6, headings: 2.5, about: 2 }, tokenize: (term) => [term] },
  })

  add(page: IndexedPage): void {
    const { title, about, sections } = page
    const [headings, text] = [1, 2].map((column) => sections.map((section) => section[column]).join('\n'))
    this.#index.add({ id: this.#pages.push(page) - 1, title, about, headings, text })
  }

  /** For each page that has all the words, best first, a function that gives its places. */
  find(query: string): (() => Place[])[] {
    const terms = termsOfQuery(query)
    const search = (queries: Query[]) => this.#index.search({ combineWith: 'AND', queries })
    let found = search(terms.map(asWritten))
    // Slips come last, and first for the words that no page has. Otherwise "rust" would find "must".
    if (!found.length)
      found = search(terms.map((term) => (search([asWritten(term)]).length ? asWritten : withSlips)(term)))
    if (!found.length && terms.length > 1) found = search(terms.map(withSlips))

    const phrase = query.trim().replace(/\s+/g, ' ').toLowerCase()
    for (const result of terms.length > 1 ? found.slice(0, MOST_COMPARED) : []) {
      const { title, sections } = this.#pages[result.id] as IndexedPage
      if ([title, ...sections.flat()].some((text) => text.toLowerCase().includes(phrase))) result.score *= PHRASE_BOOST
    }
    return found
      .sort((a, b) => b.score - a.score)
      .map(({ id, terms: matched }) => () => {
        const asked = new Map(matched.map((term) => [term, terms.findLast((it) => term.startsWith(it)) ?? term]))
        return placesIn(this.#pages[id] as IndexedPage, (term) => asked.get(term))
      })
  }
}
