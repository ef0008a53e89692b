import type { Page } from '../routing/page.ts'
import type { OpenSite } from '../site/open.ts'
import type { Read } from '../tracking/tracker.ts'

/** A page that another process rendered, from reads that hold here too. Its steps have yet to be replayed. */
export interface Delivery {
  bytes: Buffer
  reads: Read[]
  steps: string[]
  requests: string[]
}

/** Gives the pages in the order of their routes. Nothing for one that must be rendered here. Rejects to end the build. */
export type TakeDelivery = (page: Page) => Promise<Delivery | undefined>

/** Has other processes start on the pages that are known to be stale. */
export type RenderRemotely = (site: OpenSite, listStale: () => Page[]) => TakeDelivery | undefined
