import type { Words } from './en.ts'

export const es: Words = {
  'languages.label': 'Idiomas',
  'languages.untranslated': 'Esta página aún no se ha traducido.',
  'redirect.title': 'Página trasladada',
  'redirect.text': 'Esta página está ahora en {link}.',
}
