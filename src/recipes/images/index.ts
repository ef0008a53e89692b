import { checkOptions, type ImagesOptions, type Site, type SourceFile } from '../../public/index.ts'
import { fault } from '../faults.ts'
import { inJsonFeed, inXml } from './feeds.ts'
import { PHOTOS, withoutLocation } from './location.ts'
import { checkedFormat, checkedLength } from './resizer.ts'
import { Responsive, type Settings } from './responsive.ts'

const DEFAULTS: Settings = { widths: [480, 960, 1440], formats: ['webp'], sizes: '(max-width: 45rem) 100vw, 45rem' }

const removeLocation = (file: SourceFile): Uint8Array | undefined => withoutLocation(file.bytes())

export function addImages(site: Site, options: ImagesOptions = {}): void {
  const settings = settingsFrom(options)
  const responsive = new Responsive(site, settings)
  const feedEntry = (html: string): string => responsive.feedEntry(html)
  const pure = { pure: true, inputs: settings }
  site.transform('**/*.{html,htm}', (html) => responsive.page(html), pure)
  site.transform('**/*.{xml,rss,atom}', (xml) => inXml(xml, feedEntry), pure)
  site.transform('**/*.json', (json) => inJsonFeed(json, feedEntry), pure)
  site.rewrite(PHOTOS, { name: 'photo without location', version: 1 }, removeLocation)
  site.afterRoutes(() => {
    // In such a site, `if (image)` asks whether the post has one.
    const isKey = [...site.data.allPosts, ...site.pages].some((post) => post.image !== undefined)
    if (!isKey) site.helpers({ image: site.image }, { pure: true, ifTaken: 'keep' })
  })
}

function settingsFrom(options: ImagesOptions): Settings {
  checkOptions('site.images', options, Object.keys(DEFAULTS))
  const { widths = DEFAULTS.widths, formats = DEFAULTS.formats, sizes = DEFAULTS.sizes } = options
  if (![widths, formats].every((list) => Array.isArray(list) && list.length > 0) || typeof sizes !== 'string') {
    const example = "site.images({ widths: [480, 960], formats: ['avif', 'webp'], sizes: '100vw' })"
    throw fault('site.images takes a list of widths, a list of formats, and sizes as text.', `Write: ${example}`)
  }
  // A browser takes the first that it knows, so the newest format goes first, and the last is for the `<img>`.
  const wanted = formats.map(checkedFormat)
  const inOrder = (['avif', 'webp', 'jpeg', 'png'] as const).filter((format) => wanted.includes(format))
  return { widths: widths.map(checkedLength).sort((a, b) => a - b), formats: inOrder, sizes }
}
