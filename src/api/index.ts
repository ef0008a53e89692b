// The types that a site's own code sees. This folder imports nothing, so `init` can copy it into a site.
export type * from './content.ts'
export type * from './controller.ts'
export type * from './engine.ts'
export * from './engine-makers.ts'
export type * from './pattern.ts'
export type * from './recipes.ts'
export type * from './site.ts'
