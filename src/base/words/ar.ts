import type { Words } from './en.ts'

export const ar: Words = {
  'languages.label': 'اللغات',
  'languages.untranslated': 'لم تُترجم هذه الصفحة بعد.',
  'redirect.title': 'نُقلت الصفحة',
  'redirect.text': 'نُقلت هذه الصفحة إلى {link}.',
  'search.label': 'بحث',
  'search.close': 'إغلاق',
  'search.loading': 'جارٍ التحميل…',
  'search.failed': 'تعذّر تحميل البحث.',
  'search.none': 'لا توجد نتائج',
  'search.results': 'النتائج: {count}',
}
