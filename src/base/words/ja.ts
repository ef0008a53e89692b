import type { Words } from './en.ts'

export const ja: Words = {
  'languages.label': '言語',
  'languages.untranslated': 'このページはまだ翻訳されていません。',
  'redirect.title': '移動しました',
  'redirect.text': 'このページは {link} に移動しました。',
  'search.label': '検索',
  'search.close': '閉じる',
  'search.loading': '読み込み中…',
  'search.failed': '検索を読み込めませんでした。',
  'search.none': '見つかりませんでした',
  'search.results': '検索結果: {count} 件',
}
