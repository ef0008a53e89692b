import { loadPackage } from '../base/lazy.ts'
import type { PlainObject } from '../base/values.ts'

/** The text of a source file: YAML front matter, with every value quoted as it needs, and then a body. */
export function withFrontMatter(fields: PlainObject, body: string): string {
  const matter = loadPackage<typeof import('gray-matter')>('gray-matter')
  const yaml = loadPackage<typeof import('yaml')>('yaml')
  const stringify = (data: object): string =>
    yaml.stringify(data, { lineWidth: 0, blockQuote: false, doubleQuotedAsJSON: true, compat: 'yaml-1.1' })
  // The body is passed as a file, since gray-matter would parse a string, and run any `---js` at its start.
  return matter.stringify({ content: body }, fields, {
    engines: { yaml: { parse: (text: string) => yaml.parse(text), stringify } },
  })
}
