// Imports whose meaning changes while the module that makes them does not.
const says = (word) => `export default '${word}'`
const json = JSON.stringify
const paths = (folder) => json({ compilerOptions: { paths: { '@/*': [`./${folder}/*`] } } })

const WORDS = `
import near from './word'
import mapped from '#word'
let local = 'none'
try { local = require('./local.json') } catch {}
export default [near, mapped, local]`

export default {
  files: {
    'code/words.ts': [WORDS, `// A comment\n${WORDS}`],
    'code/word/index.ts': [says('index')],
    'code/word.ts': [null, says('file')],
    'code/local.json': [null, '"first"', '"second"'],
    'code/one/word.ts': [says('one')],
    'code/two/word.ts': [says('two')],
    'code/package.json': ['one', 'two'].map((it) => json({ imports: { '#word': `./${it}/word.ts` } })),
    'code/tsconfig.json': [json({ extends: './base.json' })],
    'code/base.json': ['one', 'two'].map(paths),
    'code/aliased.ts': ["export { default } from '@/word'"],
    'code/package.ts': ["export { default } from 'p'"],
    'code/node_modules/p/index.js': ["module.exports = require('./inner.js')"],
    'code/node_modules/p/inner.js': ["module.exports = 'as released'", "module.exports = 'patched'"],
    'templates/words.json.ts': [
      "import words from '../code/words'\nimport aliased from '../code/aliased'\nexport default [words, aliased]",
    ],
    'assets/words.ts': ["import words from '../code/words'\nimport p from '../code/package'\nconsole.log(words, p)"],
    'templates/package.word': [''],
  },
  routes: [
    "site.route('words.json', {}, 'words.json.ts')",
    "const { default: packaged } = await import('./code/package')",
    "site.engine('word', { kind: 'template', tracked: true, compile: () => () => packaged })",
    "site.route('package.txt', {}, 'package.word')",
  ],
}
