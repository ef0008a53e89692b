import type { Words } from './en.ts'

export const ja: Words = {
  'languages.label': '言語',
  'languages.untranslated': 'このページはまだ翻訳されていません。',
  'redirect.title': '移動しました',
  'redirect.text': 'このページは {link} に移動しました。',
}
