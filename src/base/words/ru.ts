import type { Words } from './en.ts'

export const ru: Words = {
  'languages.label': 'Языки',
  'languages.untranslated': 'Эта страница ещё не переведена.',
  'redirect.title': 'Страница перемещена',
  'redirect.text': 'Теперь эта страница находится по адресу {link}.',
}
