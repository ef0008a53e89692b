import type { Words } from './en.ts'

export const fr: Words = {
  'languages.label': 'Langues',
  'languages.untranslated': 'Cette page n’a pas encore été traduite.',
  'redirect.title': 'Page déplacée',
  'redirect.text': 'Cette page se trouve désormais à l’adresse {link}.',
  'search.label': 'Rechercher',
  'search.close': 'Fermer',
  'search.loading': 'Chargement…',
  'search.failed': 'La recherche n’a pas pu être chargée.',
  'search.none': 'Aucun résultat',
  'search.results': 'Résultats : {count}',
}
