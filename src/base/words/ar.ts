import type { Words } from './en.ts'

export const ar: Words = {
  'languages.label': 'اللغات',
  'languages.untranslated': 'لم تُترجم هذه الصفحة بعد.',
  'redirect.title': 'نُقلت الصفحة',
  'redirect.text': 'نُقلت هذه الصفحة إلى {link}.',
}
