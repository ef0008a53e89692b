import type { Site } from '../public/index.ts'

export function warnWithoutHost(site: Site): void {
  if (!/^https?:/i.test(site.config.url ?? '')) {
    site.warn('Feeds and sitemaps need the address of the site. Add it to config.yml: url: https://example.com/')
  }
}
