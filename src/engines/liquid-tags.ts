import type { Context, Emitter, Liquid, Parser, TagToken, Template, TopLevelToken } from 'liquidjs'
import type { EngineContext, LiquidEngineOptions, LiquidTagCall } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { printed } from '../base/escape.ts'
import type { LiquidLibrary, LiquidValues } from './liquid-values.ts'
import { helperNamed, watched } from './names.ts'

type TagFunction = (context: EngineContext, call: LiquidTagCall) => unknown

function fileDigest(context: EngineContext, { text }: LiquidTagCall): string {
  const [, , path, prefix = ''] = /^(['"]?)(\S+?)\1(?:\s+prefix:\s*(\S+))?$/.exec(text) ?? []
  if (!path) throw fault('file_digest needs the path of an asset.', 'Write it as: {% file_digest style.css prefix:- %}')
  return prefix + printed(helperNamed('fileDigest', context)?.(path))
}

export function addTags(
  liquid: Liquid,
  library: LiquidLibrary,
  values: LiquidValues,
  options: LiquidEngineOptions,
  context: () => EngineContext,
): void {
  const register = (name: string, hook: TagFunction, isPaired: boolean): void => {
    const call = watched(hook, `the tag ${name}`)
    class OwnTag extends library.Tag {
      readonly #body: Template[] = []

      constructor(token: TagToken, rest: TopLevelToken[], liquid: Liquid, parser: Parser) {
        super(token, rest, liquid)
        while (isPaired) {
          const next = rest.shift()
          if (!next) throw new Error(`tag ${token.getText()} not closed`)
          if (library.TypeGuards.isTagToken(next) && next.name === `end${name}`) break
          this.#body.push(parser.parseToken(next, rest))
        }
      }

      render(scope: Context, emitter: Emitter): void {
        const use: LiquidTagCall = {
          text: this.token.args.trim(),
          body: liquid.renderSync(this.#body, scope),
          evaluate: (expression) => values.fromLiquid(liquid.evalValueSync(expression, scope)),
          render: (source) => liquid.parseAndRenderSync(source, scope),
        }
        emitter.write(printed(call(context(), context(), use)))
      }
    }
    liquid.registerTag(name, OwnTag)
  }

  // What was captured has been escaped already.
  class Capture extends library.CaptureTag {
    override *render(scope: Context): Generator<unknown, void, string> {
      yield* super.render(scope)
      const assigned = scope.bottom() as Record<string, unknown>
      assigned[this.variable] = values.html(assigned[this.variable])
    }
  }
  liquid.registerTag('capture', Capture)

  for (const [name, hook] of Object.entries({ file_digest: fileDigest, ...options.tags })) register(name, hook, false)
  for (const [name, hook] of Object.entries(options.pairedTags ?? {})) register(name, hook, true)
}
