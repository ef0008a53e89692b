/** Where something was written. `file` is relative to the site's root; lines and columns count from 1. */
export interface Place {
  file?: string
  line?: number
  column?: number
}

/** The kinds of problem that a program may act on. Messages are for people, and may be reworded. */
export type ProblemCode =
  | 'source-changed'
  | 'missing-module'
  | 'missing-package'
  | 'unknown-layout'
  | 'unknown-language'
  | 'unknown-component'
  | 'unclosed-component'
  | 'misused-component'
  | 'markdown'
  | 'output-clash'
  | 'derive-failed'

/** A fault or a warning, in the terms of the site's author. */
export interface Problem extends Place {
  code?: ProblemCode
  message: string
  remedy?: string
  /** The text of the line at fault. */
  excerpt?: string
  /** For a fault in a component, where the text uses it. */
  usedAt?: Place
  /** The outputs that could not be rendered because of it. */
  pages?: string[]
}

/** The site has one or more faults. Throw one to stop a build with a place and a remedy. */
export declare class SiteError extends Error {
  readonly problems: Problem[]
  constructor(problems: Problem[])
}

export declare function escapeHtml(text: string): string
/** Also drops the characters that XML cannot hold. */
export declare function escapeXml(text: string): string
/** Throws, with a suggestion, if an option is not among `known`. `owner` is what takes them, such as "A feed". */
export declare function checkOptions(owner: string, options: object | undefined, known: string[]): void
