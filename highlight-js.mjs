// Makes dist/highlight-js.json, which lets a build load only those of highlight.js's languages that a site uses.
import { writeFileSync } from 'node:fs'
import library from 'highlight.js'

const ALL = library.listLanguages()
const idOf = (name) => ALL.find((id) => library.getLanguage(id) === library.getLanguage(name))

function embeddedIn(id) {
  const names = []
  const rules = new Set([library.getLanguage(id)])
  for (const rule of rules) {
    // An empty list has the language guessed among all.
    if (rule.subLanguage) names.push(...(rule.subLanguage.length ? [rule.subLanguage].flat() : ALL))
    for (const part of Object.values(rule)) if (typeof part === 'object' && part) rules.add(part)
  }
  return names.flatMap((name) => idOf(name) ?? [])
}

/** A language and all that it can embed. Nothing if that is all of them, whose order then decides a guess. */
function needsOf(name) {
  const ids = new Set([idOf(name)])
  for (const id of ids) if (ids.size < ALL.length) for (const other of embeddedIn(id)) ids.add(other)
  return ids.size < ALL.length ? [...ids] : []
}

export function writeHighlightJsIndex() {
  const names = ALL.flatMap((id) => [id, library.getLanguage(id).aliases ?? []].flat()).map((it) => it.toLowerCase())
  const needs = Object.fromEntries(names.map((name) => [name, needsOf(name)]))
  writeFileSync('dist/highlight-js.json', JSON.stringify({ version: library.versionString, ids: ALL, needs }))
}
