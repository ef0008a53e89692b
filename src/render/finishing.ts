// What happens to a page's text after its layouts.
import { fault } from '../base/errors.ts'
import { withoutXmlControls } from '../base/escape.ts'
import { extensionOf, isHtmlPath } from '../base/paths.ts'
import { rewriteCssLinks, rewriteHtmlLinks } from '../markup/html-links.ts'
import { formatOf } from '../routing/linked-files.ts'
import type { Links } from '../routing/links.ts'
import { isFeedPath, type Page } from '../routing/page.ts'
import type { Tracker } from '../tracking/tracker.ts'
import type { Made, Rendering } from './rendering.ts'
import type { AddedTransform } from './transforms.ts'

/** Gives what the transform returned, which may be a promise. */
export function applyTransform(
  { glob, run, isPure }: AddedTransform,
  text: string,
  rendering: Rendering,
  tracker: Tracker,
): unknown {
  const { path, url, redirectTo, item } = rendering.page
  if (isPure) {
    return run(text, {
      ...{ path, url, redirectTo },
      get item() {
        return rendering.item
      },
    })
  }
  tracker.renderAlways(`the transform for ${glob} is not pure`)
  return tracker.inUserCode(() => run(text, { path, url, redirectTo, item }))
}

export function checkedText(result: unknown): string {
  if (typeof result === 'string') return result
  throw fault(
    `This transform returned ${result === null ? 'null' : typeof result}.`,
    'Return the text, changed or not.',
  )
}

/** Requests the files that a finished page links to, and spells its links for where the site is published. */
export function withFinalLinks(made: Made, page: Page, links: Links): Buffer {
  if (typeof made !== 'string') {
    const bytes = Buffer.from(made)
    if (formatOf(page)) links.publishLinked(page, bytes.toString())
    return bytes
  }
  links.publishLinked(page, made)
  const rewrite = (link: string): string | undefined => links.fromOutput(link)
  if (isFeedPath(page.path)) return Buffer.from(withoutXmlControls(made))
  if (!links.respells && !page.absoluteLinks) return Buffer.from(made)
  if (isHtmlPath(page.path)) return Buffer.from(rewriteHtmlLinks(made, rewrite))
  return Buffer.from(extensionOf(page.path) === 'css' ? rewriteCssLinks(made, rewrite) : made)
}
