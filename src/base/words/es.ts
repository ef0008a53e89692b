import type { Words } from './en.ts'

export const es: Words = {
  'languages.label': 'Idiomas',
  'languages.untranslated': 'Esta página aún no se ha traducido.',
  'redirect.title': 'Página trasladada',
  'redirect.text': 'Esta página está ahora en {link}.',
  'search.label': 'Buscar',
  'search.close': 'Cerrar',
  'search.loading': 'Cargando…',
  'search.failed': 'No se pudo cargar la búsqueda.',
  'search.none': 'Sin resultados',
  'search.results': 'Resultados: {count}',
}
