import type { Words } from './en.ts'

export const pt: Words = {
  'languages.label': 'Idiomas',
  'languages.untranslated': 'Esta página ainda não foi traduzida.',
  'redirect.title': 'Página movida',
  'redirect.text': 'Esta página está agora em {link}.',
  'search.label': 'Pesquisar',
  'search.close': 'Fechar',
  'search.loading': 'Carregando…',
  'search.failed': 'Não foi possível carregar a pesquisa.',
  'search.none': 'Nenhum resultado',
  'search.results': 'Resultados: {count}',
}
