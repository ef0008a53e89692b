import type { Words } from './en.ts'

export const de: Words = {
  'languages.label': 'Sprachen',
  'languages.untranslated': 'Diese Seite wurde noch nicht übersetzt.',
  'redirect.title': 'Verschoben',
  'redirect.text': 'Diese Seite ist jetzt unter {link} zu finden.',
  'search.label': 'Suchen',
  'search.close': 'Schließen',
  'search.loading': 'Wird geladen…',
  'search.failed': 'Die Suche konnte nicht geladen werden.',
  'search.none': 'Keine Treffer',
  'search.results': 'Treffer: {count}',
}
