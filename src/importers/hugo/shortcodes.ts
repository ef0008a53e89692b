// Gives each shortcode a component: plainsite's own, the kit's, one translated from Go, or a stand-in.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { remember } from '../../base/lazy.ts'
import { packageRoot } from '../../base/package.ts'
import { SOURCE_FOLDER } from '../../base/paths.ts'
import { findTags } from '../../markup/components/tags.ts'
import { BUILT_INS } from '../../render/components/built-ins.ts'
import type { Plan } from '../plan.ts'
import type { Config } from './config.ts'
import { Unsupported } from './go-syntax.ts'
import { translate } from './go-to-eta.ts'
import type { Page } from './sources.ts'

const FROM_KIT = ['ref', 'relref', 'param', 'highlight', 'gist', 'comment', 'x', 'instagram', 'youtube', 'vimeo']
/** Hugo's other names for those. */
const SAME_AS: Record<string, string> = {
  tweet: 'x',
  twitter: 'x',
  twitter_simple: 'x',
  x_simple: 'x',
  instagram_simple: 'instagram',
  vimeo_simple: 'vimeo',
}
/** plainsite's own do for the first two, unless a caption or summary is Markdown. */
const HUGOS_OWN = ['figure', 'details', 'qr']
const MARKS = /[*_`[<'"~&]|--|\.\.\./
const TEMPLATE = /^layouts\/_?shortcodes\/([^.]+)(?:\.[\w-]+)*\.(?:html|md)$/

const STAND_IN = `<% /* A stand-in for a shortcode. It shows what that encloses, else its words and addresses. */ %>
<% const { src, link, url = link, href = url, title, caption = title, text = caption, alt } = component.attributes %>
<% if (/\\.(mp4|webm|ogv)$/i.test(src)) { %><video controls src="<%= src %>"></video>
<% } else if (/\\.(jpe?g|png|gif|webp|avif|svg)$/i.test(src)) { %><img src="<%= src %>" alt="<%= alt %>">
<% } %>
<% if (href) { %><a href="<%= href %>"><%~ body.trim() %><%= body.trim() ? '' : (text ?? href) %></a>
<% } else { %><%= text %> <%~ body %><% } %>
`

const kitComponent = (name: string): Buffer =>
  readFileSync(join(packageRoot, `import-kits/templates/components/${name}.html`))

export interface Shortcodes {
  /** The keys of the site's params that they read. */
  params: Set<string>
  /** The themes whose words they use. */
  wordsFrom: string[]
}

interface Usage {
  /** Hugo converts what `{{% %}}` encloses, and hands on what `{{< >}}` does as it is. */
  converted: number
  plain: number
  pages: Set<string>
  hasMarkdown?: boolean
}

function findUses(plan: Plan, pages: Page[], params: Set<string>): Map<string, Usage> {
  const uses = new Map<string, Usage>()
  for (const { document, to } of pages) {
    const { body } = document
    const tags = findTags(body, !/\.html?$/.test(to)).filter((it) => it.spelling === 'braces')
    for (const { name, start, args, attributes } of tags) {
      const usage = remember(uses, name, (): Usage => ({ converted: 0, plain: 0, pages: new Set() }))
      usage[body[start + 2] === '%' ? 'converted' : 'plain']++
      usage.pages.add(`${SOURCE_FOLDER}/${to}`)
      usage.hasMarkdown ||= ['caption', 'attr', 'summary'].some((it) => MARKS.test(String(attributes[it] ?? '')))
      if (name === 'param') params.add(String(args[0]).replace(/\..*/, '').toLowerCase())
    }
    if ((body.match(/\{\{[<%](?!\s*\/\*)/g)?.length ?? 0) > tags.length)
      plan.note(
        'A shortcode in code or in a comment is no longer run, and stays as written.',
        undefined,
        `${SOURCE_FOLDER}/${to}`,
      )
  }
  return uses
}

/** Each shortcode's template. The site's wins over its themes', and one for all languages over one for some. */
function findTemplates({ old }: Plan, config: Config): Map<string, { path: string; root: string }> {
  const found = config.roots.flatMap((root) =>
    old
      .list(`${root}layouts`)
      .sort((a, b) => a.length - b.length)
      .flatMap((path) => {
        const name = TEMPLATE.exec(path.slice(root.length))?.[1]
        return name ? [[name, { path, root }] as const] : []
      }),
  )
  return new Map(found.reverse())
}

export function carryShortcodes(plan: Plan, config: Config, pages: Page[]): Shortcodes {
  const result: Shortcodes = { params: new Set(), wordsFrom: [] }
  const uses = findUses(plan, pages, result.params)
  const templates = findTemplates(plan, config)
  const ofSite = [...templates].flatMap(([name, { root }]) => (root ? [] : name))
  for (const name of new Set([...uses.keys(), ...ofSite, ...FROM_KIT])) {
    const to = `templates/components/${name}.html`
    const [usage, template] = [uses.get(name), templates.get(name)]
    if (name.endsWith('.inline')) {
      plan.add(to, kitComponent('comment'))
      for (const page of usage?.pages ?? [])
        plan.note('An inline shortcode is Go, and now prints nothing.', `Write it as ${SOURCE_FOLDER}/${to}.`, page)
      continue
    }
    const same = SAME_AS[name] ?? name
    const isHugos = HUGOS_OWN.includes(name) || FROM_KIT.includes(same)
    // A theme's version of one of Hugo's own needs that theme's styles.
    const problem = template && !(isHugos && template.root) ? port(plan, template, to, usage, result) : 'was not found'
    if (!problem) continue
    if (FROM_KIT.includes(same) || (isHugos && usage?.hasMarkdown) || name === 'qr') plan.add(to, kitComponent(same))
    for (const page of (name === 'qr' && usage?.pages) || [])
      plan.note('A QR code is no longer drawn, and its text is shown.', 'Put a picture of it in its place.', page)
    const hasOther = isHugos || BUILT_INS.has(name)
    const other = hasOther ? "plainsite's own takes its place" : 'a stand-in shows what it encloses'
    if (usage && !hasOther) plan.add(to, STAND_IN)
    if (template && !(isHugos && template.root))
      plan.keep(
        template.path,
        `This shortcode ${problem}${usage ? `, so ${other}` : ''}. Write it as ${SOURCE_FOLDER}/${to}.`,
      )
    if (!isHugos)
      for (const page of usage?.pages ?? [])
        plan.note(`The shortcode "${name}" ${problem}, so ${other}.`, `Write it as ${SOURCE_FOLDER}/${to}.`, page)
  }
  return result
}

/** Gives what is wrong, if the shortcode could not be made a component. */
function port(
  plan: Plan,
  { path, root }: { path: string; root: string },
  to: string,
  usage: Usage | undefined,
  result: Shortcodes,
): string | undefined {
  const isConverted = (usage?.converted ?? 0) > (usage?.plain ?? 0)
  const inner = { code: isConverted ? 'body' : 'go.inner(rawBody, body)', isHtml: true }
  try {
    const source = plan.old.skim(path)
    const { text, dropped } = translate(source, inner, result.params)
    const isMarkdown = isConverted && !/<[a-z]/i.test(source) && !source.includes('.Inner')
    if (isMarkdown) plan.carry(path, to.replace(/html$/, 'md'), text)
    else plan.carry(path, to, text)
    if (/\bt\(/.test(text)) result.wordsFrom.push(root)
    if (dropped.length) {
      const message = `A shortcode became a component without what it printed with ${[...new Set(dropped)].join(' and ')}.`
      plan.note(message, `Compare it with ${path}.`, `${SOURCE_FOLDER}/${to}`)
    }
    return undefined
  } catch (error) {
    if (error instanceof Unsupported) return `uses ${error.message}`
    throw error
  }
}
