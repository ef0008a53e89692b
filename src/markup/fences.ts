import type { Fence } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { escapeHtml } from '../base/escape.ts'
import type { CodeBlock } from './highlight.ts'

/** `title="a.js"` or `filename=a.js` anywhere, `js:a.js`, and `js [a.js]`. */
const CAPTION =
  /(?<![^\s{,])(?:title|filename)=(?:"([^"]*)"|'([^']*)'|([^\s,}]+))|(?<=^[\w+#-]{1,20}):(\S*\.\w+)(?!\S)|(?<=^\S{1,40} )\[([^\]]*\p{L}[^\]]*)\]/u

export const languageOf = (info: string): string => /^[\s{.]*([^\s,{}:=]*)/.exec(info)?.[1]?.toLowerCase() ?? ''

/** Renders a block without the caption that its info string may hold, and puts that above it. */
export function withCaption(block: CodeBlock, render: (block: CodeBlock) => string): string {
  const match = block.inline ? null : CAPTION.exec(block.info)
  if (!match) return render(block)
  const html = render({ ...block, info: block.info.replace(CAPTION, '') })
  const caption = escapeHtml(match.slice(1).find(Boolean) ?? '').replace(/[.-](?=[.-])/g, asReference)
  if (!caption) return html
  return `<figure class="code" style="margin-inline:0"><figcaption>${caption}</figcaption>${html.trimEnd()}</figure>\n`
}

/** A caption is mostly a path or a command, whose `--` must not become a dash. */
const asReference = (mark: string): string => `&#${mark.charCodeAt(0)};`

/** Mermaid's script looks for this class, and reads the element's text. */
export const diagram = (code: string): string => `<pre class="mermaid">${escapeHtml(code)}</pre>\n`

export function ownFence(fence: Fence, { code, info }: CodeBlock): string {
  const html: unknown = fence({ code, info })
  if (typeof html === 'string') return `${html}\n`
  if (html instanceof Promise) html.catch(() => {})
  throw fault(
    `The function that site.fence has for "${languageOf(info)}" returned ${html instanceof Promise ? 'a promise' : typeof html}.`,
    'Return the HTML as text, and fetch what it needs in routes.ts first.',
  )
}
