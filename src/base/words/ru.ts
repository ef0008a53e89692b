import type { Words } from './en.ts'

export const ru: Words = {
  'languages.label': 'Языки',
  'languages.untranslated': 'Эта страница ещё не переведена.',
  'redirect.title': 'Страница перемещена',
  'redirect.text': 'Теперь эта страница находится по адресу {link}.',
  'search.label': 'Поиск',
  'search.close': 'Закрыть',
  'search.loading': 'Загрузка…',
  'search.failed': 'Не удалось загрузить поиск.',
  'search.none': 'Ничего не найдено',
  'search.results': 'Найдено: {count}',
}
