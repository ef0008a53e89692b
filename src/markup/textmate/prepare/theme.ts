import dark from 'shiki/themes/github-dark-default.mjs'
import light from 'shiki/themes/github-light-default.mjs'
import type { IndexFile } from '../format.ts'

/**
 * GitHub's light and dark themes as one, with each colour a CSS `light-dark()` pair. So a text is tokenised once, and the
 * page needs no stylesheet, only `color-scheme`.
 */
export function lightAndDarkTheme(): Pick<IndexFile, 'theme' | 'colours'> {
  const numbers = new Map<string, string>()
  const numberOf = (inLight?: string, inDark?: string): string | undefined => {
    if (!inLight) return undefined
    const pair = `light-dark(${inLight},${inDark})`
    if (!numbers.has(pair)) numbers.set(pair, `#${String(numbers.size + 1).padStart(8, '0')}`)
    return numbers.get(pair)
  }
  const text = { foreground: numberOf(light.colors?.['editor.foreground'], dark.colors?.['editor.foreground']) }
  // The two themes have the same rules in the same order. Rules with a background of their own mark white space.
  const rules = (light.tokenColors ?? [])
    .map(({ scope, settings: { fontStyle, foreground } }, index) => ({
      scope,
      settings: { fontStyle, foreground: numberOf(foreground, dark.tokenColors?.[index]?.settings.foreground) },
    }))
    .filter(({ scope }) => !/carriage-return|markup\.(ignored|untracked)/.test(String(scope)))
  return {
    theme: { settings: [{ settings: text }, ...rules] },
    colours: Object.fromEntries(Array.from(numbers, ([pair, number]) => [number, pair])),
  }
}
