import type { Engine } from '../api/index.ts'
import { messageOf } from '../base/errors.ts'
import { placeIn, syntaxFault } from './failure.ts'
import { loadLibrary } from './library.ts'

export const coffeeEngine: Engine = {
  kind: 'asset',
  output: 'js',
  tracked: true,
  compile(source, file) {
    const coffee = loadLibrary<{ compile(source: string): string }>('coffeescript', file)
    try {
      const script = coffee.compile(source)
      return () => script
    } catch (error) {
      const { location: at } = error as { location?: { first_line: number; first_column: number } }
      throw syntaxFault(
        'CoffeeScript',
        messageOf(error),
        placeIn(file, at && at.first_line + 1, at && at.first_column + 1),
      )
    }
  },
}
