import type { OldSite } from './old-site.ts'
import type { Plan } from './plan.ts'

export type Kind = 'plainsite' | 'serif' | 'jenner' | 'kelvin' | 'hardwired' | 'stasis' | 'jekyll' | 'hugo' | 'hexo'

/** What there is to know about one generator. It only fills in a plan: reading, writing and reporting are shared. */
export interface Importer {
  kind: Kind
  name: string
  recognises(old: OldSite): boolean
  /** Of the front-matter keys that steer plainsite, those that meant the same here. The others are renamed. */
  sharedKeys: string[]
  describe(old: OldSite, plan: Plan): void
}
