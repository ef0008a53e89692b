import type { Site } from 'plainsite'
import { goFunctions } from '../lib/hugo/go.ts'

// The components that were shortcodes call Hugo's template functions, as in `go.default('note', type)`.
export default function (site: Site) {
  site.helpers({ go: goFunctions(site) }, { pure: true })
}
