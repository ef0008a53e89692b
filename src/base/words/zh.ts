import type { Words } from './en.ts'

export const zh: Words = {
  'languages.label': '语言',
  'languages.untranslated': '此页面尚未翻译。',
  'redirect.title': '页面已移动',
  'redirect.text': '此页面已移至 {link}。',
}
