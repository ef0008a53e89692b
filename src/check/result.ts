import type { Problem } from '../base/errors.ts'
import type { SiteOptions } from '../builder/options.ts'

export type CheckOptions = Omit<SiteOptions, 'local'>

export interface CheckProblem extends Problem {
  /** `build` is a fault that would stop a build. */
  kind: 'link' | 'image' | 'anchor' | 'id' | 'redirect' | 'name' | 'component' | 'build'
}

export interface CheckResult {
  /** In the order of their files and lines. The `pages` of each are the outputs that it spoils. */
  problems: CheckProblem[]
  warnings: Problem[]
  /** How many pages and stylesheets were searched for links. */
  pages: number
  /** How many links within the site were followed. */
  links: number
}
