import { compileFunction } from 'node:vm'
import { messageOf } from '../base/errors.ts'
import { placeIn, syntaxFault } from './failure.ts'
import type { SourceFile } from './includes.ts'
import { loadLibrary } from './library.ts'

interface Node {
  typename: string
  lineno: number
}

interface Compiler {
  compile(node: Node, frame?: unknown): void
  getCode(): string
  _emit(code: string): void
  _emitLine(code: string): void
  _emitFuncBegin(node: Node, name: string): void
}

interface Internals {
  lexer: { lex(source: string, options: object): { lineno: number } }
  parser: { Parser: new (tokens: object) => { parseAsRoot(): Node } }
  compiler: { Compiler: new (path: string, throwOnUndefined: unknown) => Compiler }
}

const CAN_FAIL = {
  expression: /^(FunCall|Filter|In|Is|LookupVal)$/,
  statement: /^(Include|Extends|Import|FromImport)$/,
}

/**
 * Compiles a template for `nunjucks.Template`. Left alone, nunjucks knows the line only of a call, and reports a fault
 * in an include after the render has returned. This code tells `env.at` where it is, and lets faults be thrown.
 */
export function compileJinja(file: SourceFile, options: Record<string, unknown>): object {
  const { lexer, parser, compiler } = loadLibrary<Internals>('nunjucks', file)
  const { transform } = loadLibrary<{ transform(tree: Node, asyncFilters: []): Node }>('nunjucks/src/transformer', file)

  class PlacingCompiler extends compiler.Compiler {
    override compile(node: Node, frame?: unknown): void {
      const mark = `env.at(${JSON.stringify(file.path)}, ${node.lineno + 1})`
      const isExpression = CAN_FAIL.expression.test(node.typename)
      if (CAN_FAIL.statement.test(node.typename)) this._emitLine(`${mark};`)
      if (isExpression) this._emit(`(${mark}, `)
      super.compile(node, frame)
      if (isExpression) this._emit(')')
    }

    override _emitFuncBegin(node: Node, name: string): void {
      super._emitFuncBegin(node, name)
      this._emitLine('runtime = env.runtime;')
    }

    override _emitLine(code: string): void {
      super._emitLine(code.trim() === 'cb(runtime.handleError(e, lineno, colno));' ? 'throw e;' : code)
    }
  }

  const tokens = lexer.lex(file.source, options)
  try {
    const placing = new PlacingCompiler(file.path, options.throwOnUndefined)
    placing.compile(transform(new parser.Parser(tokens).parseAsRoot(), []))
    return compileFunction(placing.getCode())()
  } catch (error) {
    const { lineno, colno } = error as { lineno?: number; colno?: number }
    const lastLine = file.source.trimEnd().split('\n').length
    const place = placeIn(file, lineno ?? Math.min(tokens.lineno + 1, lastLine), colno)
    throw syntaxFault('Jinja', messageOf(error).replace(/^parse\w+: /, ''), place)
  }
}
