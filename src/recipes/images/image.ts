import { checkOptions, type ImageOptions, type Site, type SiteFile } from '../../public/index.ts'
import { fault } from '../faults.ts'
import { isExternal } from '../urls.ts'
import type { Size } from './measure.ts'
import { checkedFormat, checkedLength, resizerOf, scaled } from './resizer.ts'

/** Makes `site.image`, which gives one image at one size. */
export function imageMaker(site: Site): Site['image'] {
  const { measure, resize } = resizerOf(site)
  return (source, options = {}) => {
    checkOptions('An image', options, ['width', 'height', 'fit', 'format'])
    const { fit = 'cover' } = options
    if (!['cover', 'contain', 'inside'].includes(fit))
      throw fault(`"${fit}" is not a way to fit an image.`, "Use 'cover', which crops, or 'contain', which does not.")
    const format = checkedFormat(options.format ?? 'webp')
    const file = typeof source === 'string' ? fileNamed(site, source) : source
    if (typeof source === 'string' && !file && isExternal(source))
      return { url: source, width: options.width, height: options.height }
    if (!file?.digest) {
      const remedy = 'Give a file, or its path from the post, from assets/ or from _src. Guard one that may be absent.'
      throw fault(typeof source === 'string' ? `There is no image "${source}".` : 'image() was given no file.', remedy)
    }
    const picture = measure(file)
    if (!picture) return { url: file.url, width: options.width, height: options.height }
    if (!picture.isResizable) return { url: file.url, ...sizeFor(picture, { ...options, fit: 'contain' }) }
    const size = sizeFor(picture, { ...options, fit })
    return { url: resize(file, picture, size, format), ...size }
  }
}

function fileNamed(site: Site, path: string): SiteFile | undefined {
  const linked = site.fileAt(path)
  if (linked || isExternal(path) || path.startsWith('../')) return linked
  return site.file(path) ?? site.file(`assets/${path}`) ?? site.file(`data/${path}`)
}

/** An image is never enlarged. One that is too small to cover a box gives a smaller box of the same shape. */
function sizeFor(picture: Size, options: ImageOptions): Size {
  const [width, height] = [options.width, options.height].map((it) => (it === undefined ? it : checkedLength(it)))
  if (width && height && options.fit === 'cover')
    return scaled({ width, height }, Math.min(1, picture.width / width, picture.height / height))
  return scaled(picture, Math.min(1, width ? width / picture.width : 1, height ? height / picture.height : 1))
}
