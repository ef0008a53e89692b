import type { Words } from './en.ts'

export const zh: Words = {
  'languages.label': '语言',
  'languages.untranslated': '此页面尚未翻译。',
  'redirect.title': '页面已移动',
  'redirect.text': '此页面已移至 {link}。',
  'search.label': '搜索',
  'search.close': '关闭',
  'search.loading': '正在加载…',
  'search.failed': '无法加载搜索。',
  'search.none': '没有结果',
  'search.results': '找到 {count} 个结果',
}
