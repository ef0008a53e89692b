import type { EngineContext, EngineFile } from '../api/index.ts'
import { fault, problemsOf, SiteError } from '../base/errors.ts'
import { unobserved } from '../base/observer.ts'
import { suggest } from '../base/suggest.ts'
import type { Engines } from '../engines/registry.ts'
import { type Body, bodyOf } from '../markup/markup.ts'

/** A file's engines, joined into one function. */
export type Stages = (context: EngineContext) => string

export interface StagesContext {
  engines: Engines
  /** Converts a text that is not a post's own, and makes the page depend on the result. */
  convert(body: Body, item: () => unknown): string
}

/** Compiles a source for the first extension. Each later one takes the result of the one before. */
export function compileChain(site: StagesContext, extensions: string[], source: string, file: EngineFile): Stages {
  const [first, ...rest] = extensions
  if (first === undefined) return () => source
  const stage = compileStage(site, first, source, file)
  return rest.length === 0 ? stage : (context) => compileChain(site, rest, stage(context), file)(context)
}

function compileStage(site: StagesContext, extension: string, source: string, file: EngineFile): Stages {
  const format = site.engines.coreFormat(extension)
  if (format) {
    const body = { ...bodyOf(source, format), file: file.path, firstLine: () => file.firstLine }
    return (context) => site.convert(body, () => context.lookup('item'))
  }
  const engine = site.engines.get(extension)
  if (!engine) {
    const names = site.engines.extensions('template')
    throw fault(`There is no engine "${extension}".`, suggest(extension, names, `Use one of: ${names.join(', ')}.`), {
      file: file.path,
    })
  }
  const render = inFile(file, () => engine.compile(source, file))
  return (context) => {
    if (!engine.tracked) context.renderAlways(`the engine for .${extension} does not say what it reads`)
    return inFile(file, () => render(context))
  }
}

function inFile<Value>(file: EngineFile, run: () => Value): Value {
  try {
    // An engine answers for itself, and not to the template that included its file.
    return unobserved(run)
  } catch (error) {
    if (error instanceof SiteError && error.problems.every((problem) => problem.file)) throw error
    throw Object.assign(new SiteError(problemsOf(error, { file: file.path })), { cause: error })
  }
}
