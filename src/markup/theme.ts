import type { ThemeRegistration } from 'shiki/core'
import { loadPackage } from '../base/lazy.ts'

const load = (name: string): ThemeRegistration =>
  loadPackage<{ default: ThemeRegistration }>(`shiki/themes/${name}.mjs`).default

const pair = (light?: string, dark?: string): string | undefined => light && `light-dark(${light},${dark})`

/**
 * GitHub's light and dark themes as one, with each colour a CSS `light-dark()` pair. Shiki tokenises once for each
 * theme, so this halves the work; and the page needs no stylesheet, only `color-scheme`.
 */
export function lightAndDarkTheme(): ThemeRegistration & { name: string; fg: string; bg: string } {
  const light = load('github-light-default')
  const dark = load('github-dark-default')
  const colour = (key: string): string => pair(light.colors?.[key], dark.colors?.[key]) ?? ''
  return {
    name: 'light-and-dark',
    fg: colour('editor.foreground'),
    bg: colour('editor.background'),
    // The two themes have the same rules in the same order. Rules with a background of their own mark white space.
    tokenColors: light.tokenColors
      ?.map(({ scope, settings }, index) => ({
        scope,
        settings: {
          fontStyle: settings.fontStyle,
          foreground: pair(settings.foreground, dark.tokenColors?.[index]?.settings.foreground),
        },
      }))
      .filter(({ scope }) => !/carriage-return|markup\.(ignored|untracked)/.test(String(scope))),
  }
}
