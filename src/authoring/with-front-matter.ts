import { loadPackage } from '../base/lazy.ts'
import type { PlainObject } from '../base/values.ts'

/** The text of a source file: YAML front matter, with every value quoted as it needs, and then a body. */
export function withFrontMatter(fields: PlainObject, body: string): string {
  const { stringify } = loadPackage<typeof import('yaml')>('yaml')
  const yaml = stringify(fields, {
    lineWidth: 0,
    blockQuote: false,
    doubleQuotedAsJSON: true,
    compat: 'yaml-1.1',
  }).trim()
  return `${yaml === '{}' ? '' : `---\n${yaml}\n---\n`}${body}${body.endsWith('\n') ? '' : '\n'}`
}
