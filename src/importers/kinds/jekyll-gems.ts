// The plugins and the theme that a Jekyll site gets from its gems.
import { posix } from 'node:path'
import type { PlainObject } from '../../base/values.ts'
import type { OldSite } from '../old-site.ts'

const named = (list: string): string[] => list.split(' ').map((name) => `jekyll-${name}`)

/** GitHub Pages runs these whether or not the config lists them. */
const ON_GITHUB_PAGES = named('default-layout optional-front-matter readme-index titles-from-headings relative-links')

/** For a site with no Gemfile.lock to say what its theme brings in. */
const WITH_THEMES: [RegExp, string[]][] = [
  [/minima(@|$)/, named('feed')],
  [/minimal-mistakes|so-simple|basically-basic/, named('feed sitemap')],
  [/chirpy/, named('archives sitemap')],
]

const liveLines = (text: string): string => text.replace(/^\s*#.*/gm, '')
const allIn = (text: string, pattern: RegExp): string[] => Array.from(text.matchAll(pattern), ([, name = '']) => name)

function isOnGitHubPages(old: OldSite, { url, theme, remote_theme }: PlainObject): boolean {
  if (old.has('Gemfile')) return /^\s*gem[\s(]+['"]github-pages['"]/m.test(old.skim('Gemfile'))
  const hasSigns = old.has('CNAME') || /\.github\.io\b/.test(String(url)) || /^jekyll-theme-/.test(String(theme))
  return (hasSigns || Boolean(remote_theme)) && old.list('_plugins').length === 0
}

export function pluginsOf(old: OldSite, config: PlainObject): string[] {
  const theme = String(config.theme ?? '')
  const [, ofTheme = ''] = old.skim('Gemfile.lock').split(`\n    ${theme} (`)
  const names = [
    ...[config.plugins ?? config.gems ?? []].flat().map(String),
    ...allIn(liveLines(old.skim('Gemfile')), /^\s*gem[\s(]+['"](jekyll-(?!theme)[\w-]+|jemoji)/gm),
    ...old
      .list(/^[^/]+\.gemspec$/)
      .flatMap((path) => allIn(liveLines(old.skim(path)), /add_(?:runtime_)?dependency[\s(]+['"](jekyll-[\w-]+)/g)),
    ...allIn(/^.*(\n {6}.*)*/.exec(ofTheme)?.[0] ?? '', / {6}(jekyll-[\w-]+)/g),
    ...WITH_THEMES.flatMap(([pattern, plugins]) => (pattern.test(theme) ? plugins : [])),
    ...(isOnGitHubPages(old, config) ? ON_GITHUB_PAGES : []),
  ]
  // Old configs name the folder of plugins with this key.
  return [...new Set(names)].filter((name) => name !== theme && !/^[._/]/.test(name))
}

/** Where the Gemfile takes the theme from, if that is a folder of the site. */
export function themeFolderOf(old: OldSite, theme: string | undefined): string | undefined {
  const line = liveLines(old.skim('Gemfile'))
    .split('\n')
    .find((it) => /^\s*gem[\s(]+['"]([^'"]+)/.exec(it)?.[1] === theme)
  const written = /path(?::|\s*=>)\s*['"]([^'"]+)/.exec(line ?? '')?.[1]
  const folder = theme && written && posix.join(written, '.').replace(/\/$/, '')
  return folder && folder !== '.' && old.list(`${folder}/_layouts`).length ? folder : undefined
}
