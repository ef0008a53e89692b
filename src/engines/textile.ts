import type { Engine } from '../api/index.ts'
import { loadLibrary } from './library.ts'

export const textileEngine: Engine = {
  kind: 'markup',
  tracked: true,
  compile(source, file) {
    const html = loadLibrary<(source: string) => string>('textile-js', file)(source)
    return () => html
  },
}
