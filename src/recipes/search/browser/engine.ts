import { Finder } from './finder.ts'
import type { Shared } from './load.ts'

Object.assign(window, { PlainsiteFinder: Finder } satisfies Partial<Shared>)
