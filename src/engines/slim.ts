import type { Engine, EngineFile } from '../api/index.ts'
import { messageOf } from '../base/errors.ts'
import { printed } from '../base/escape.ts'
import { remember } from '../base/lazy.ts'
import { placeIn, syntaxFault } from './failure.ts'
import { includeForeign, isForeign, noTemplate, Run, type SourceFile } from './includes.ts'
import { loadLibrary } from './library.ts'
import type { Callable } from './names.ts'
import { compileScript, escaped, lineMark, scriptScope, withBlocks } from './script.ts'

/** slm's state for one render: its `extend`, `partial`, `content` and `mixin`. */
interface Machine {
  filename: string
  rebind(): void
  safe(text: unknown): unknown
}

interface SlmTemplate {
  VM: new () => Machine
  _engine: { _chain: { exec(tree: never): unknown }[]; exec(source: string, options: object): string }
}

interface SlmLibrary {
  template: SlmTemplate
  Template: new (machine: SlmTemplate['VM']) => SlmTemplate
}

type Script = ReturnType<typeof compileScript>

export const slimEngine: Engine = {
  kind: 'template',
  tracked: true,
  compile(source, file) {
    const slm = loadLibrary<SlmLibrary>('slm', file)
    const scripts = new Map<string, Script>()
    const scriptFor = (found: SourceFile): Script =>
      remember(scripts, `${found.path}\n${found.source}`, () => compileScript(generate(slm, found), found))
    const main = scriptFor({ ...file, source })

    return (context) => {
      const run = new Run(context, file)
      const vm = new slm.template.VM()
      const asHtml =
        (take: Callable): Callable =>
        (...args) =>
          vm.safe(withBlocks(take, (block) => printed(block.call(scope)))(...args))
      const scope: object = scriptScope(context, { vm }, asHtml)
      Object.assign(vm, {
        filename: file.path,
        print: printed,
        escape: (value?: { htmlSafe?: boolean }) => (isSafe(value, vm) ? String(value) : escaped(value)),
        _resolvePath(name: string): string {
          const found = run.find(name, vm.filename)
          if (!found) throw noTemplate(name)
          return found.path
        },
        _load: (path: string) =>
          function (this: object): unknown {
            const found = run.fileAt(path) as SourceFile
            if (isForeign(found, 'slim')) return includeForeign(run, found, this === scope ? {} : this)
            return scriptFor({ source, ...run.fileAt(path) })(context, scope, this)
          },
      })
      vm.rebind()
      return printed(main(context, scope))
    }
  },
}

/** By its class, since slm's own test, a member called `htmlSafe`, could be met by front matter. */
function isSafe(value: unknown, vm: Machine): boolean {
  return value instanceof (vm.safe(' ') as object).constructor
}

function generate(slm: SlmLibrary, file: EngineFile & { source: string }): string {
  const { _engine: engine } = new slm.Template(slm.template.VM)
  let line = 1
  const amend = (tree: unknown): unknown => {
    if (!Array.isArray(tree)) return tree
    if (tree[0] === 'newline') return ['code', lineMark(++line)]
    return tree[0] === 'dynamic' ? ['dynamic', `vm.print(${tree[1].replace(/;+$/, '')})`] : tree.map(amend)
  }
  // The last step turns the tree into code.
  engine._chain.splice(-1, 0, { exec: amend })
  try {
    const code = engine.exec(file.source, {})
    // `content` is the post's, unless the template calls it as slm's function.
    const content = /(?<![.\w])content\(/.test(file.source) ? ', content = vm._content' : ''
    return `return function (vm) { vm.m = this
      const __depth = vm.stack.length, extend = vm._extend, partial = vm._partial, mixin = vm._mixin, j = vm.j${content}
      ${code}
      vm.res = _b; return vm.pop(__depth) }.call(this, vm)`
  } catch (error) {
    const [complaint = '', where = ''] = messageOf(error).split('\n')
    const [, line, column] = /Line (\d+), Column (\d+)/.exec(where) ?? []
    throw syntaxFault('Slim', complaint, placeIn(file, Number(line), Number(column)))
  }
}
