import type { OldSite } from '../old-site.ts'
import type { Config } from './config.ts'

const PINS = /^(\.github\/workflows\/[^/]+|netlify\.toml|vercel\.json|\.gitlab-ci\.yml|\.tool-versions|\.hvm)$/
const NAMED = /hugo(?:[-_]?version|-extended)?["']?\s*[:= ]\s*["']?(?:extended_|v)?0\.(\d+)/gi

/** The 148 of 0.148: the least that Hugo's version can have been, by what the site names and what it uses. */
export function leastVersion(old: OldSite, config: Config): number {
  const texts = [...old.list(PINS), `${config.get('publishdir') ?? 'public'}/index.html`].map((it) => old.skim(it))
  const uses = (key: string): boolean => config.languages.some((it) => it.config[key] !== undefined)
  const hasNewLayouts = old.list(/(^|\/)layouts\/_(partials|shortcodes|markup)\//).length > 0
  return Math.max(
    ...texts.flatMap((text) => Array.from(text.matchAll(NAMED), (it) => Number(it[1]))),
    Number(/0\.(\d+)/.exec(String(config.get('module.hugoversion.min')))?.[1] ?? 0),
    uses('pagination') ? 128 : 0,
    hasNewLayouts ? 146 : 0,
    ['locale', 'label', 'direction'].some(uses) ? 158 : 0,
  )
}
