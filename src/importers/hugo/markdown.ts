// How the site's Markdown was read, from the config and from its render hooks.
import { loadPackage } from '../../base/lazy.ts'
import { looseKey } from '../../base/names.ts'
import { isPlainObject } from '../../base/values.ts'
import { literal, objectLiteral } from '../code.ts'
import type { Plan } from '../plan.ts'
import { at, type Config, given, isOn } from './config.ts'
import type { Page } from './sources.ts'

/** Whether some setting, at any depth, switches on what the theme called by such a name. */
function switchesOn(fields: unknown, name: RegExp): boolean {
  return Object.entries(isPlainObject(fields) ? fields : {}).some(([key, it]) =>
    name.test(looseKey(key)) ? isOn(it) || switchesOn(it, /^enabled?$/) : switchesOn(it, name),
  )
}

function hookFor(name: string, { old }: Plan, config: Config): string {
  const folders = config.roots.flatMap((root) => [`${root}layouts/_markup`, `${root}layouts/_default/_markup`])
  return folders.map((it) => old.skim(`${it}/render-${name}.html`)).find(Boolean) ?? ''
}

/** Whether a link's address was looked up among the pages. */
export const hasPageLinks = (plan: Plan, config: Config): boolean =>
  hookFor('link', plan, config).includes('.GetPage') ||
  isOn(config.get('markup.goldmark.renderhooks.link.enabledefault')) ||
  /^(always|fallback)$/.test(String(config.get('markup.goldmark.renderhooks.link.useembedded')))

export function describeMarkdown(plan: Plan, config: Config, pages: Page[]): void {
  const hook = (name: string): string => hookFor(name, plan, config)
  const typographer = config.get('markup.goldmark.extensions.typographer')
  const caption = /<figcaption.*?\.(Text|PlainText|Title)\b/s.exec(hook('image'))?.[1]
  const isBlackfriday = config.get('blackfriday') !== undefined && config.get('markup.goldmark') === undefined
  const options = given({
    hardWraps: isOn(config.get('markup.goldmark.renderer.hardwraps')),
    omitHtml: !isOn(config.get('markup.goldmark.renderer.unsafe')) && !isBlackfriday,
    blockAttributes: isOn(config.get('markup.goldmark.parser.attribute.block')),
    plainPunctuation: typographer === false || isOn(at(typographer, 'disable')),
    passthrough: isOn(config.get('markup.goldmark.extensions.passthrough.enable')),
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
  const lines = [`site.markdown(goldmark(${objectLiteral(members).replace('emoji: emoji', 'emoji')}), { pure: true })`]
  if (options.omitHtml && pages.some(({ document }) => /^<[a-z]/m.test(document.body.replace(/```.*?```/gs, ''))))
    plan.note('HTML within Markdown is left out, as it was by Hugo.', 'To show it, remove omitHtml from routes.ts.')

  const maths = /^(enable)?(math|mathjax|katex)$/
  const hasMaths =
    switchesOn(config.fields, maths) ||
    options.passthrough ||
    pages.some(({ document }) => switchesOn(document.fields, maths))
  if (hasMaths) {
    plan.addKit('lib/hugo/mathjax.ts')
    plan.routes.imports.push("import { mathJax } from './lib/hugo/mathjax.ts'")
    lines.push('// To set formulas as the site is built, write instead: site.math({ dollars: true })', 'mathJax(site)')
    plan.note('Formulas are set in the browser, by MathJax from a CDN.', 'routes.ts says how to do without it.')
  }
  plan.route(...lines)
}
