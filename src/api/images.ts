export type ImageFormat = 'webp' | 'avif' | 'jpeg' | 'png'

export interface ImagesOptions {
  /** Default `[480, 960, 1440]`. An image that is narrower than some of them gets its own width instead. */
  widths?: number[]
  /** Default `['webp']`. With more than one, each `<img>` is put in a `<picture>`. */
  formats?: ImageFormat[]
  /** How wide images are shown. Default `(max-width: 45rem) 100vw, 45rem`. */
  sizes?: string
}

export interface ImageOptions {
  width?: number
  height?: number
  /** With both a width and a height: `cover`, the default, crops to that shape. `contain`, or `inside`, does not. */
  fit?: 'cover' | 'contain' | 'inside'
  /** Default `webp`. */
  format?: ImageFormat | 'jpg'
}

/** The size is unknown for an image on another host, and for an SVG that states none. */
export interface SizedImage {
  url: string
  width: number | undefined
  height: number | undefined
}
