import type { MarkedExtension } from 'marked'
import { lazyPackage } from '../base/lazy.ts'
import type { Syntax } from './dialect.ts'
import { refuseTooManyNotes } from './markdown-limits.ts'

const markedFootnote = lazyPackage<() => MarkedExtension>('marked-footnote')

export const footnotes: Syntax = {
  isIn: (source) => source.includes('[^'),
  extension({ source }) {
    refuseTooManyNotes(source)
    return markedFootnote()()
  },
}
