// Data files, stylesheets and scripts.
import { posix } from 'node:path'
import { loadPackage } from '../../base/lazy.ts'
import { folderOf, nameOf } from '../../base/paths.ts'
import { parseData } from '../../sources/formats.ts'
import { attempt } from '../document.ts'
import type { Plan } from '../plan.ts'
import type { JekyllConfig } from './jekyll-config.ts'
import { spellBooleans } from './jekyll-fields.ts'

/** Imports are looked for beside a stylesheet and then in assets, where a name with an underscore is not published. */
export function carrySassPartials(plan: Plan, config: JekyllConfig): void {
  const folders = [config.setting('sass', 'sass_dir') ?? '_sass', config.setting('sass', 'load_paths') ?? [], '_sass']
    .flat()
    .map((it) => posix.join('.', String(it), '/'))
  for (const { path, name } of config.remaining()) {
    const within = folders.flatMap((folder) => (name.startsWith(folder) ? name.slice(folder.length) : []))
    const isPartial = /\.s[ac]ss$/.test(name) || (name.endsWith('.css') && within.length > 0 && !config.reads(name))
    if (!isPartial || (config.reads(name) && plan.old.opensWithFence(path))) continue
    const [to = '', ...others] = [...new Set(within.length ? within : [name])].map((it) =>
      posix.join(
        'assets',
        folderOf(it),
        nameOf(it)
          .replace(/^_?/, '_')
          .replace(/\.css$/, '.scss'),
      ),
    )
    for (const it of others) plan.add(it, { copyOf: path })
    if (config.reads(name)) plan.add(to, { copyOf: path })
    else plan.carry(path, to)
  }
}

export function carryData(plan: Plan, config: JekyllConfig): void {
  const folder = config.folder('data_dir', '_data')
  for (const { path, name } of config.remaining(folder)) {
    const [, stem, format] = /^([^.].*)\.(ya?ml|json|csv|tsv)$/.exec(name.slice(folder.length + 1)) ?? []
    if (!stem || stem.includes('/.')) continue
    // Each file gets the name that templates knew it by.
    const to = `site-data/${stem.replace(/[^\w\s/-]/g, '').replace(/\s+/g, '_') || stem}.${format}`
    const { value: original = '', problem } = attempt(() => plan.old.text(path))
    const text = format?.startsWith('y') ? spellBooleans(original) : original
    const flaw = problem ?? attempt(() => parseData(text, to)).problem
    const mended = flaw && !problem && !to.endsWith('sv') ? asRubyReadsIt(text) : undefined
    if (!flaw) plan.carry(path, to, text === original ? undefined : text)
    else if (mended === undefined) plan.keep(path, `${flaw.message} ${flaw.remedy} Then move it to _src/${to}.`)
    else {
      plan.carry(path, to, mended)
      plan.note(`${flaw.message} The file was written anew.`, 'Compare it with the old one.', `_src/${to}`)
    }
  }
}

/** Ruby takes a key twice, and reads JSON as YAML. The result is JSON, which serves for both. */
function asRubyReadsIt(text: string): string | undefined {
  const { parseAllDocuments } = loadPackage<typeof import('yaml')>('yaml')
  const [first] = parseAllDocuments(text, { uniqueKeys: false, merge: true, logLevel: 'silent' })
  try {
    return first?.errors.length ? undefined : `${JSON.stringify(first?.toJS() ?? null, null, 2)}\n`
  } catch {
    // An alias that names nothing, or too many of them.
    return undefined
  }
}
