import type { Engine, EngineContext } from './engine.ts'

/**
 * What Liquid and Jinja engines can be given. Such an engine is tracked, so its functions must read only through
 * their arguments, the context and the site, and keep nothing from one call to the next.
 */
export interface TemplateEngineOptions {
  /** Whether printed values are escaped as HTML. Default: true. */
  escape?: boolean
  /** More filters, or replacements for standard ones. */
  filters?: Record<string, (context: EngineContext, value: never, ...args: never[]) => unknown>
  /** Supplies or overrides variables. Where it gives `undefined`, the page's own name is used. */
  names?(name: string, context: EngineContext): unknown
}

/** One use of a tag of your own. */
export interface LiquidTagCall {
  /** What follows the tag's name, as written. */
  readonly text: string
  /** For a paired tag, what lies before its end, rendered. */
  readonly body: string
  /** The value of an expression, such as `page.title | upcase`, at the place of the tag. */
  evaluate(expression: string): unknown
  /** Renders Liquid at the place of the tag. */
  render(source: string): string
}

export interface LiquidEngineOptions extends TemplateEngineOptions {
  /** More tags. What one returns is printed unescaped. */
  tags?: Record<string, (context: EngineContext, call: LiquidTagCall) => unknown>
  /** Tags that are closed by `end` and their name. */
  pairedTags?: Record<string, (context: EngineContext, call: LiquidTagCall) => unknown>
  /**
   * Options for liquidjs, such as `jekyllInclude`, `dynamicPartials` and `strictFilters`. `partials` and `layouts`
   * name folders under `templates/` to look in first.
   */
  liquid?: Record<string, unknown>
  /** Is handed the `Liquid` instance and the liquidjs module. `context()` answers while a page renders. */
  setup?(liquid: never, library: never, context: () => EngineContext): void
}

export interface JinjaEngineOptions extends TemplateEngineOptions {
  /** Options for nunjucks, such as `trimBlocks` and `lstripBlocks`. */
  nunjucks?: Record<string, unknown>
}

export interface CommandEngineOptions {
  /** Default `markup`, or `asset` if there is an `output`. */
  kind?: Engine['kind']
  /** For an asset: the extension of the result. */
  output?: string
  /** Promises that the result depends on nothing but the text. Otherwise its pages are rendered every time. */
  tracked?: boolean
  /** The command that installs the program, to show when it is missing. */
  install?: string
}

export declare function liquidEngine(options?: LiquidEngineOptions): Engine
export declare function jinjaEngine(options?: JinjaEngineOptions): Engine
export declare function commandEngine(program: string, args?: readonly string[], options?: CommandEngineOptions): Engine
export declare function pandoc(format: string): Engine
export declare function tilt(extension: string): Engine
