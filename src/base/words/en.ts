/** A text, or one for each plural form: `zero`, `one`, `two`, `few`, `many`, `other`, or an exact number. */
export type Word = string | Record<string, string>

/** To add a word, add it here, and print it with `t('key')`. A language that lacks it shows the English. */
export const en = {
  'languages.label': 'Languages',
  'languages.untranslated': 'This page has not been translated yet.',
  'redirect.title': 'Moved',
  'redirect.text': 'This page is now at {link}.',
  'search.label': 'Search',
  'search.close': 'Close',
  'search.loading': 'Loading…',
  'search.failed': 'The search could not be loaded.',
  'search.none': 'No results',
  'search.results': 'Results: {count}',
  'callout.note': 'Note',
  'callout.tip': 'Tip',
  'callout.important': 'Important',
  'callout.warning': 'Warning',
  'callout.caution': 'Caution',
  'details.summary': 'Details',
  'tabs.tab': 'Tab',
  'video.play': 'Play video',
  'video.youtube': 'Watch on YouTube',
  'video.vimeo': 'Watch on Vimeo',
  'footnotes.title': 'Footnotes',
  'footnotes.back': 'Back to reference {label}',
} satisfies Record<string, Word>

export type Words = Partial<Record<keyof typeof en, Word>>
