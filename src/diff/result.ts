import type { Problem } from '../base/errors.ts'
import type { SiteOptions } from '../builder/options.ts'

export interface DiffOptions extends Omit<SiteOptions, 'local'> {
  /** The commit, branch or tag to compare the files on disk with. Default: `HEAD`. */
  revision?: string
  /** Give each changed page its `text`. */
  text?: boolean
}

/** One URL that is added, changed or removed. */
export interface UrlChange {
  url: string
  /** The file, relative to the output folder. */
  path: string
  /** The files behind the change, relative to the site's root. */
  sources: string[]
  /** Where it leads, if it is now a redirect. */
  redirectTo?: string
  /** The lines of visible text that went (`- …`) and came (`+ …`). Empty if only the markup changed. */
  text?: string
  /** Of a removed URL: whether it was a page, and its readers would now get a 404. */
  lost?: boolean
  /** Of a lost page whose post has moved: where it is now, and the front matter that would redirect to it. */
  suggestion?: { url: string; file: string; line: string }
}

export interface DiffResult {
  /** The id of the commit. */
  commit: string
  added: UrlChange[]
  changed: UrlChange[]
  removed: UrlChange[]
  /** The URLs of the removed pages that are lost. */
  lost: string[]
  /** Every URL above, with the host from the config, for a CDN to forget. */
  purge: string[]
  /** Why the comparison may fall short. */
  warnings: Problem[]
}
