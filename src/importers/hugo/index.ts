// Hugo. What its front matter and config say of URLs is followed in every build, by the kit in import-kits/lib/hugo.
import type { Importer } from '../importer.ts'
import { addStarterLook } from '../starter-look.ts'
import { Config, configFiles, isOn } from './config.ts'
import { carryPages, carryResources, isPublic } from './content.ts'
import { carryData, carryRobots, carryStaticFiles, carryWords, settleTheRest } from './files.ts'
import { describeMarkdown } from './markdown.ts'
import { noteRespelledAliases } from './menu.ts'
import { writeConfig, writeRoutes } from './routes.ts'
import { carryShortcodes } from './shortcodes.ts'
import { findSources, keepIgnored } from './sources.ts'

const LIBRARY = 'index settings content dates targets paths places shortcodes markdown typography go'.split(' ')

export const hugo: Importer = {
  kind: 'hugo',
  name: 'Hugo',
  sharedKeys: ['slug', 'draft', 'published'],

  recognises(old) {
    const files = configFiles(old)
    // Zola has a config.toml too, which says base_url.
    const isHugos = (path: string): boolean =>
      /(^|\/)hugo\.|^config\//.test(path) || /^[\s{]*"?(baseurl|languagecode)"?\s*[:=]/im.test(old.skim(path))
    return files.some(isHugos) && (!old.has('_config.yml') || old.list(/^(content|archetypes)\//).length > 0)
  },

  describe(old, plan) {
    const config = new Config(old)
    keepIgnored(plan, config)
    const { pages, others } = findSources(plan, config)
    carryPages(plan, config, pages)
    const hasBundledHtml = carryResources(plan, config, others, pages)
    const { params, wordsFrom } = carryShortcodes(plan, config, pages)

    const bundles = pages.filter((it) => it.kind === 'bundle')
    const bodies = pages.flatMap((it) =>
      isPublic(it, config, bundles) ? [it.document.body, JSON.stringify(it.document.fields)] : [],
    )
    const components = [...plan.files].flatMap(([path, text]) => (path.startsWith('templates/') ? String(text) : []))
    carryStaticFiles(plan, config, [...bodies, ...components].join('\n'))
    if (isOn(config.get('enablerobotstxt')) && !/robots/i.test(String(config.get('disablekinds'))))
      carryRobots(plan, config)
    carryData(plan, config)

    plan.addKit('templates/section.html', 'lib/spans.ts', ...LIBRARY.map((it) => `lib/hugo/${it}.ts`))
    addStarterLook(plan)
    carryWords(plan, config, wordsFrom)
    writeConfig(plan, config, pages, params)
    describeMarkdown(plan, config, pages)
    writeRoutes(plan, config, hasBundledHtml)
    noteRespelledAliases(plan, config, pages)
    settleTheRest(plan, config)
  },
}
