// How the site's Markdown was read, from the config and from its render hooks.
import { loadPackage } from '../../base/lazy.ts'
import { SOURCE_FOLDER } from '../../base/paths.ts'
import { literal, objectLiteral } from '../code.ts'
import { keepPrintedAsterisks } from '../emphasis.ts'
import { routeMaths, switchesOnMaths } from '../maths.ts'
import type { Plan } from '../plan.ts'
import { type Config, fieldsOf, given, isOn, textsOf } from './config.ts'
import type { Page } from './sources.ts'
import { leastVersion } from './version.ts'

const EXTENSIONS = 'markup.goldmark.extensions'
const EXTRAS = { subscript: 'sub', superscript: 'sup', insert: 'ins', mark: 'mark' }

function hookFor(name: string, { old }: Plan, config: Config): string {
  const folders = config.roots.flatMap((root) => [`${root}layouts/_markup`, `${root}layouts/_default/_markup`])
  return folders.map((it) => old.skim(`${it}/render-${name}.html`)).find(Boolean) ?? ''
}

/** Whether a link's address was looked up among the pages. */
export function hasPageLinks(plan: Plan, config: Config): boolean {
  const { enabledefault, useembedded } = fieldsOf(config.get('markup.goldmark.renderhooks.link'))
  const isTranslated = config.published.length > 1 && !isOn(config.get('markup.goldmark.duplicateresourcefiles'))
  const isUsual = isTranslated && useembedded !== 'never' && leastVersion(plan.old, config) >= 123
  const hook = hookFor('link', plan, config)
  if (useembedded === 'always') return true
  return hook ? hook.includes('.GetPage') : isOn(enabledefault) || useembedded === 'fallback' || isUsual
}

/** Routes formulas, and gives the delimiters of those that are left to a script. */
function describeMaths(plan: Plan, config: Config, pages: Page[]): string[][] {
  const { enable, delimiters } = fieldsOf(config.get(`${EXTENSIONS}.passthrough`))
  const pairs = isOn(enable) ? Object.values(fieldsOf(delimiters)).flat().map(textsOf) : []
  const hasMaths =
    isOn(enable) ||
    switchesOnMaths(config.fields) ||
    pages.some(({ document }) => switchesOnMaths(document.fields) || /\{\{<\s*katex\b/.test(document.body))
  const kept = pairs.map(([opening = '']) => opening)
  // Whoever named delimiters for formulas in a line, and not the dollar, did not want it.
  const dollars = kept.includes('$') || !kept.includes('\\(')
  return hasMaths && routeMaths(plan, bodiesOf(pages), { kept, dollars }) ? pairs : []
}

const bodiesOf = (pages: Page[]) => pages.map(({ to, document }) => ({ file: `${SOURCE_FOLDER}/${to}`, ...document }))

export function describeMarkdown(plan: Plan, config: Config, pages: Page[]): void {
  const hook = (name: string): string => hookFor(name, plan, config)
  const typographer = config.get(`${EXTENSIONS}.typographer`)
  const { disable, ...punctuation } = fieldsOf(typographer)
  const caption = /<figcaption.*?\.(Text|PlainText|Title)\b/s.exec(hook('image'))?.[1]
  const isBlackfriday = config.get('blackfriday') !== undefined && config.get('markup.goldmark') === undefined
  const options = given({
    hardWraps: isOn(config.get('markup.goldmark.renderer.hardwraps')),
    omitHtml: !isOn(config.get('markup.goldmark.renderer.unsafe')) && !isBlackfriday,
    blockAttributes: isOn(config.get('markup.goldmark.parser.attribute.block')),
    plainPunctuation: typographer === false || isOn(disable),
    punctuation,
    plainAddresses: config.get(`${EXTENSIONS}.linkify`) === false,
    marks: Object.entries(EXTRAS).flatMap(([key, it]) =>
      isOn(config.get(`${EXTENSIONS}.extras.${key}.enable`)) ? it : [],
    ),
    passthrough: describeMaths(plan, config, pages),
    pageLinks: hasPageLinks(plan, config),
    imageCaption: caption && (caption === 'Title' ? 'title' : 'alt'),
    codeCaption: /\.Attributes\.(name|file|filename|caption)\b/i.exec(hook('codeblock'))?.[1],
  })
  const members = Object.entries(options).map(([key, it]): [string, string] => [key, literal(it)])
  const hasEmoji = isOn(config.get('enableemoji'))
  if (hasEmoji) {
    plan.add('lib/hugo/emoji.json', `${JSON.stringify(loadPackage<typeof import('gemoji')>('gemoji').nameToEmoji)}\n`)
    plan.routes.imports.push("import emoji from './lib/hugo/emoji.json'")
    members.push(['emoji', 'emoji'])
  }
  plan.routes.imports.push("import { goldmark } from './lib/hugo/markdown.ts'")
  plan.route(`site.markdown(goldmark(${objectLiteral(members).replace('emoji: emoji', 'emoji')}), { pure: true })`)
  if (options.omitHtml && pages.some(({ document }) => /^<[a-z]/m.test(document.body.replace(/```.*?```/gs, ''))))
    plan.note('HTML within Markdown is left out, as it was by Hugo.', 'To show it, remove omitHtml from routes.ts.')
  if (!isBlackfriday) keepPrintedAsterisks(plan, bodiesOf(pages))
}
