import type { Site } from 'plainsite'

const SCRIPTS = String.raw`<script>MathJax = { tex: { inlineMath: [['$', '$'], ['\\(', '\\)']] } }</script>
<script async src="https://cdn.jsdelivr.net/npm/mathjax@3/es5/tex-chtml.js"></script>
`
const CODE = /<(pre|code|script|style)\b.*?<\/\1>/gs
const FORMULA = /\$\$|\$[^\s$](?:[^$\n]*[^\s$])?\$(?!\d)|\$[^$\n<]*[\\^_=][^$\n<]*\$|\\[([]|\\begin\{/

/** Loads MathJax in the pages that show a formula. */
export function mathJax(site: Site): void {
  const add = (html: string): string =>
    FORMULA.test(html.replace(CODE, '')) ? html.replace('</head>', (end) => SCRIPTS + end) : html
  site.transform('**/*.html', add, { pure: true })
}
