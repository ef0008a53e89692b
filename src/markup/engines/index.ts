import type { Engine } from '../../api/index.ts'
import { liquidEngine } from './liquid.ts'

/** The engines that every site has, by extension. Each loads its library when a file first needs it. */
export const STANDARD_ENGINES: Record<string, Engine> = { liquid: liquidEngine() }
