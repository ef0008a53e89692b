import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { packageRoot } from '../../base/package.ts'
import type { Importer } from '../importer.ts'
import { addStarterLook } from '../starter-look.ts'
import { describeMarkdown } from './bodies.ts'
import { HexoConfig } from './config.ts'
import { HexoContent } from './content.ts'
import { listPaths, writeRoutes } from './routes.ts'
import { settleSpellings } from './spellings.ts'
import { addThemePages, carryThemeFiles, menuOf, themeConfigs } from './theme.ts'

const KIT = 'lists markdown posts punctuation slug spans tag-engine tags terms theme-tags'
  .split(' ')
  .map((it) => `lib/hexo/${it}.ts`)
const TEMPLATES = ['_trail.html', 'categories.html', 'tags.html']

const CALLOUTS = ['note', 'tip', 'success', 'important', 'warning', 'caution']

const kitTemplate = (name: string): string =>
  readFileSync(join(packageRoot, 'import-kits/templates/hexo', name), 'utf8')

export const hexo: Importer = {
  kind: 'hexo',
  name: 'Hexo',
  sharedKeys: ['layout', 'permalink', 'slug', 'published'],
  recognises: (old) =>
    /"hexo"\s*:/.test(old.skim('package.json')) ||
    /^(new_post_name|scaffold_dir|public_dir|post_asset_folder|index_generator):/m.test(old.skim('_config.yml')) ||
    (old.list('source/_posts').length > 0 && old.list('scaffolds').length > 0),

  describe(_, plan) {
    const config = new HexoConfig(plan)
    plan.addKit('extensions/hexo.ts', 'lib/spans.ts', ...KIT)
    for (const name of TEMPLATES) plan.add(`templates/${name}`, kitTemplate(name))
    const isThemeConfig = (path: string): boolean => themeConfigs(config).includes(path)
    plan.leave(plan.remaining().filter(isThemeConfig), "the theme's settings, of which only the menu is used")

    const content = new HexoContent(plan, config)
    const lists = listPaths(plan, config)
    content.carryAll(lists)
    carryThemeFiles(plan, config, content)
    addThemePages(plan, config, content)
    if (content.texts.some(({ body }) => /\{%-?\s*note\b|^:::/m.test(body)))
      for (const kind of CALLOUTS)
        plan.add(
          `templates/components/${kind}.html`,
          kitTemplate('callout.html').replace('KIND', kind.replace('success', 'tip')),
        )
    const termMaps = settleSpellings(plan, config, content.posts)
    writeRoutes(plan, config, content)
    describeMarkdown(plan, config, content.texts)
    config.carry(menuOf(plan, config, new Set([...lists, ...content.outputs])), termMaps)
    addStarterLook(plan)

    for (const path of plan.remaining('scripts'))
      plan.keep(path, 'It is a Hexo plugin. Write its tags in _src/extensions/hexo.ts, and its pages in routes.ts.')
    plan.leave(plan.remaining(config.folder('public_dir', 'public')), 'build output')
    // Scripts and settings for deploying lie here, and a copy could put their secrets in a repository.
    plan.leave(plan.remaining(/^[^.]/), 'Hexo did not publish it')
  },
}
