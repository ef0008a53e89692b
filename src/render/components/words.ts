/** All that the built-in components say for themselves. */
export const COMPONENT_WORDS = {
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
}

export type Word = (key: keyof typeof COMPONENT_WORDS) => string

export const inEnglish: Word = (key) => COMPONENT_WORDS[key]
