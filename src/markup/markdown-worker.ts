import { type Converted, Converter, type CoreFormat } from './markdown.ts'

export interface Batch {
  smart: boolean
  bodies: { source: string; format: CoreFormat }[]
}

const converters = [false, true].map((smart) => new Converter({ smart }))

/** A body that fails is left for the main thread, which can say which file it is. */
export default function convertBatch({ smart, bodies }: Batch): (Converted | undefined)[] {
  return bodies.map(({ source, format }) => {
    try {
      return converters[Number(smart)]?.convert(source, format)
    } catch {
      return undefined
    }
  })
}
