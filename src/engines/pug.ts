import type { Engine, EngineContext, EngineFile } from '../api/index.ts'
import { fault, messageOf, type Place, SiteError } from '../base/errors.ts'
import { placeIn, renderFault, syntaxFault } from './failure.ts'
import { isForeign, noTemplate, Run } from './includes.ts'
import { loadLibrary } from './library.ts'
import { arrayIfList, helperNamed } from './names.ts'
import { compileScript, scriptScope } from './script.ts'

type PugLibrary = typeof import('pug') & { runtime: object }

interface Token {
  type: string
  val?: string
  code?: string
}

interface Compiled {
  render(context: EngineContext): string
  /** Whether it holds for another page. Asking makes that page depend on the included files too. */
  holdsFor(run: Run): boolean
}

/** Pug takes in its includes when it compiles, so that waits until there is a page to ask for them. */
export const pugEngine: Engine = {
  kind: 'template',
  tracked: true,
  compile(source, file) {
    const pug = loadLibrary<PugLibrary>('pug', file)
    let compiled: Compiled | undefined
    return (context) => {
      const run = new Run(context, file)
      if (!compiled?.holdsFor(run)) compiled = compile(pug, source, run)
      return compiled.render(context)
    }
  },
}

function compile(pug: PugLibrary, source: string, run: Run): Compiled {
  const { context, file } = run
  const included: { name: string; from: string; path: string; source: string }[] = []
  let usesFilters = false
  const plugin = {
    resolve(name: string, from: string): string {
      const found = run.find(name.trim(), from)
      if (!found) throw noTemplate(name)
      if (isForeign(found, 'pug'))
        throw fault("Pug's include would publish this template's source.", `Write: != include('${name.trim()}')`)
      included.push({ name: name.trim(), from, path: found.path, source: found.source })
      return found.path
    },
    read: (path: string) => Buffer.from(included.find((it) => it.path === path)?.source ?? ''),
    postLex(tokens: Token[]): Token[] {
      for (const token of tokens) {
        // `each` counts through anything that has a length.
        if (token.type === 'each') token.code = `pug.list(${token.code})`
        if (token.type !== 'filter') continue
        usesFilters = true
        if (token.val !== 'markdown') context.renderAlways(`${file.path} uses the Pug filter ${token.val}`)
      }
      return tokens
    },
  }

  let code: string
  try {
    code = pug.compileClient(source, {
      filename: file.path,
      // Without this, Pug would read every name that the template mentions before it starts.
      self: true,
      inlineRuntimeFunctions: false,
      name: '__template',
      filters: { markdown: (text: string) => helperNamed('markdown', context)?.(text) },
      plugins: [plugin],
    } as object)
  } catch (error) {
    throw compileFault(error, run)
  }

  const script = compileScript(`${code}\nreturn __template(this)`, file, (before) => placeInCode(before, run))
  const runtime = { ...pug.runtime, list, rethrow }
  return {
    render: (context) => script(context, scriptScope(context, { pug: runtime })) as string,
    holdsFor: (next) =>
      !usesFilters &&
      included.every(({ name, from, path, source }) => {
        const found = next.find(name, from)
        return found?.path === path && found.source === source
      }),
  }
}

const list = (value: unknown): unknown => arrayIfList(value) ?? []

function rethrow(error: unknown): never {
  throw error
}

function placeInCode(before: string, run: Run): Place {
  const [, line, path] = /.*pug_debug_line = (\d+);pug_debug_filename = ("[^\n]*?");/s.exec(before) ?? []
  return path ? placeIn(run.fileAt(JSON.parse(path)), Number(line)) : placeIn(run.file)
}

function compileFault(error: unknown, run: Run): SiteError {
  const { msg, filename, line, column } = error as { msg?: string; filename?: string; line?: number; column?: number }
  const [, includer, at] = /\n {4}at (.*) line (\d+)$/.exec(messageOf(error)) ?? []
  const file: EngineFile = run.fileAt(filename ?? includer)
  if (error instanceof SiteError || error instanceof RangeError) return renderFault(error, placeIn(file, Number(at)))
  return syntaxFault('Pug', msg ?? messageOf(error), placeIn(file, line, column))
}
