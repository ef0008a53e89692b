// Maths that is switched on and off, its macros, the other highlighter, and a fence and extensions of the site's own.
export default {
  files: {
    'extensions/markdown.ts': [
      `export default function (site) {
        const { macro, mark, ending, highlighter = 'shiki' } = site.load('markdown.yml')
        if (macro) site.math({ macros: { '\\\\m': macro } })
        site.highlighter(highlighter)
        site.fence('marked', ({ code }) => code + mark, { pure: true, inputs: new Set([mark]) })
        const [loud, soft] = [{ hooks: { postprocess: (it) => it + '!' } }, { hooks: { postprocess: (it) => it + '.' } }]
        if (ending) site.markdown(ending === 'loud' ? loud : soft, { pure: true })
      }`,
    ],
    'markdown.yml': [
      'mark: a',
      'mark: b',
      'mark: a\nmacro: x',
      'mark: a\nmacro: y',
      'mark: a\nhighlighter: highlight.js',
      'mark: a\nending: loud',
      'mark: a\nending: soft',
    ],
  },
  bodies: ['So $$\\m$$.[^1]\n[^1]: A\nnote.\n\n```marked\nFence\n```\n\n```json\n{"a": 1}\n```'],
}
