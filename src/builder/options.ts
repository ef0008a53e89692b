import type { Problem } from '../base/errors.ts'

/** What every function that opens a site takes. */
export interface SiteOptions {
  /** The site, or any folder in it. Default: the working directory. */
  root?: string
  /** Make links work from `file://`. */
  local?: boolean
  drafts?: boolean
  future?: boolean
}

export interface BuildOptions extends SiteOptions {
  /** The output folder, relative to the site's root. Default: `dest` in the config, else `public`. */
  dest?: string
  /** Ignore what earlier builds saved. */
  all?: boolean
  /** Also render the pages that read these sources. */
  paths?: readonly string[]
  /** Build only these sources or outputs, and leave the rest for next time. */
  only?: readonly string[]
  /** Say what would change, and write nothing. */
  dryRun?: boolean
  /** Give `reasons` in the result. */
  explain?: boolean
  onProgress?(done: number, total: number): void
  /** Called if another build of the site has to finish first. */
  onWait?(): void
}

export interface BuildResult {
  /** The pages that were rendered. This and the next two are paths relative to the output folder. */
  rendered: string[]
  /** The files whose bytes changed. */
  written: string[]
  removed: string[]
  /** How many files the site has. */
  outputs: number
  dest: string
  heldBack: { draft: number; future: number; hidden: number }
  /** The sources in which `publish: now` or `update: now` became a timestamp. */
  stamped: string[]
  warnings: Problem[]
  /** Why each page was rendered. */
  reasons?: Record<string, string>
}
