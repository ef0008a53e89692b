import type { Arguments } from '../../markup/components/arguments.ts'
import type { Call } from '../../markup/components/calls.ts'
import type { Word } from './words.ts'

/** One use of a component, as a template sees it under the name `component`. */
export interface Use extends Arguments {
  name: string
  /** Its place among the components that have the same parent, from 0. */
  index: number
  parent: Use | undefined
}

/** What a component is given. */
export interface Given extends Use {
  body: string
  /** The title as HTML. One that follows the name on its line is Markdown, and an attribute is text. */
  titleHtml: string | undefined
}

export interface BuiltIn {
  /** With no closing tag, such a one was left open by mistake. */
  needsBody?: boolean
  /** What is wrong with a use, if it cannot be shown. It then stays text, like one that is unknown. */
  mistakeIn?(call: Call): [problem: string, remedy: string] | undefined
  render(given: Given, word: Word): string
}

/** An attribute's text. One that is empty, or has no value, counts as absent. */
export function textAt({ attributes }: Arguments, name: string): string | undefined {
  const value = attributes[name]
  return typeof value === 'string' && value ? value : undefined
}

/** The attributes of a built-in's outer element, with the id and classes that the author gave. */
export function outerAttributes(given: Given, className: string): Record<string, string | undefined> {
  return { id: textAt(given, 'id'), class: `${className} ${textAt(given, 'class') ?? ''}`.trim() }
}
