import { isPhotoName, withoutLocation } from '../recipes/images/location.ts'
import type { Page } from '../routing/page.ts'
import type { OpenSite } from '../site/open.ts'

/** Warns if an output is a photo that tells where it was taken. */
export function checkLocation(site: Pick<OpenSite, 'warn'>, page: Page, bytes: () => Buffer): void {
  if (!isPhotoName(page.path) || !withoutLocation(bytes())) return
  site.warn({
    file: page.source,
    message: `${page.path} is published with the place where it was taken.`,
    remedy:
      page.maker.kind === 'copy'
        ? 'Call site.images() in routes.ts, which leaves the location out, or remove it from the photo.'
        : 'Your own code makes this file. Leave the metadata out there, or remove the location from the photo.',
  })
}
