import type { EngineFile } from '../api/index.ts'
import { fault, messageOf, type Place, problemsOf, SiteError } from '../base/errors.ts'
import { TemplateError } from './eta.ts'

/** The place in a file of a line of its source, which starts after any front matter. */
export function placeIn(file: EngineFile, line?: number, column?: number): Place {
  return line ? { file: file.path, line: file.firstLine + line - 1, column } : { file: file.path }
}

/** A library's complaint about a source, as a sentence. */
export function syntaxFault(language: string, complaint: string, place: Place): SiteError {
  return fault(`${language} cannot compile this: ${complaint.trim().replace(/\.$/, '')}.`, undefined, place)
}

/** Whatever was thrown while a template rendered. A fault that has a place already keeps it. */
export function renderFault(error: unknown, place: Place): SiteError {
  if (error instanceof SiteError) return new SiteError(problemsOf(error, place))
  if (!messageOf(error).startsWith('Maximum call stack size exceeded')) return new TemplateError(error, place)
  return fault('Includes or calls go round in a cycle.', 'Remove one of the links in it.', place)
}
