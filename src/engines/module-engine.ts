import { join } from 'node:path'
import type { Engine, EngineContext, EngineFile } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import type { SiteCode } from '../sources/code.ts'
import { isJsxFile, JSX_RUNTIME } from '../sources/compile-code.ts'
import { probe } from '../sources/probes.ts'
import type { Script } from '../sources/script.ts'
import { renderFault } from './failure.ts'
import { isHtml } from './jsx/html.ts'
import { outputOf, propsOf } from './jsx/template.ts'
import { noteGlobal, observed } from './observed.ts'

/** The packages that can see nothing but what they are given. */
const STEADY_PACKAGE = /^plainsite(\/jsx-.*)?$|^(node:)?(path|url|util)$/

/** For `with`: it holds no name, and so is asked about each global that a module uses. */
const GLOBALS = new Proxy(
  {},
  {
    has: (_, name) => {
      noteGlobal(String(name))
      return false
    },
  },
)

/**
 * Templates that are TypeScript or JSX modules. The default export is a function of the page's names, or a value. The module
 * is run afresh for each page, so nothing that it remembers can make one page depend on another.
 */
export function moduleEngine(code: SiteCode): Engine {
  return {
    kind: 'template',
    tracked: true,
    compile(source, file) {
      if (code.faults.has(file.path)) throw code.faults.get(file.path)
      const script = code.templates.get(file.path)
      if (!script)
        throw fault('This module does not say what it makes.', 'Name it as in page.html.ts, or move it to templates/.')
      if (script.isAsync) {
        throw fault(
          'This module is asynchronous, so it can only be the template of a whole page.',
          'Await the data in routes.ts, and pass it in.',
        )
      }
      return (context) => {
        const run = (): unknown => resultOf(script.run(GLOBALS) as unknown[], script, context, file)
        try {
          return observed(context, file.path, () => asText(run(), script, file, source))
        } catch (error) {
          throw renderFault(error, script.placeOf(error) ?? { file: file.path })
        }
      }
    },
  }
}

export async function renderAsyncModule(code: SiteCode, context: EngineContext, file: EngineFile): Promise<string> {
  const script = code.templates.get(file.path) as Script
  const result = await resultOf(await script.run(), script, context, file)
  return asText(result, script, file, context.read(file.absolutePath) ?? '')
}

function resultOf([exported]: unknown[], { code }: Script, context: EngineContext, file: EngineFile): unknown {
  context.depend(join(file.root, probe(file.path, 'code')))
  if (!code.packages.every((name) => STEADY_PACKAGE.test(name))) context.renderAlways(`${file.path} imports a package`)
  const names = isJsxFile(file.path)
    ? propsOf(context)
    : new Proxy({}, { get: (_, name) => (typeof name === 'string' ? context.lookup(name) : undefined) })
  return typeof exported === 'function' ? exported(names, context.lookup('site')) : exported
}

function asText(result: unknown, { code }: Script, file: EngineFile, source: string): string {
  if (isJsxFile(file.path) || isHtml(result)) {
    const writesOwnHtml = (code.packages.includes(JSX_RUNTIME) ? /<!doctype|<\?xml/i : /<\/|\/>/).test(source)
    const output = outputOf(result, file, writesOwnHtml)
    if (output !== undefined) return output
  }
  if (result === undefined)
    throw fault('This template module gave nothing.', 'Export a default function that returns text, or data for JSON.')
  return typeof result === 'string' ? result : JSON.stringify(result)
}
