/** A browser ends a paragraph at any of these. */
const BLOCK =
  /<\/?(?:address|article|aside|blockquote|details|dialog|div|dl|fieldset|figure|footer|form|h[1-6]|header|hr|main|menu|nav|ol|p|pre|section|table|ul)[\s/>]/i
const OPENING = /<(?!(?:br|img|input|wbr|source|track|embed)\b)[a-z](?![^<>]*\/>)/gi

const isOutsideElements = (html: string): boolean => (html.match(OPENING)?.length ?? 0) === html.split('</').length - 1

/**
 * Joins converted Markdown with the output of the components in it; `texts` has one more than `outputs`. Only now is it
 * known which of them are blocks, and a paragraph that holds one is ended before it and begun again after it.
 */
export function joinAroundBlocks(texts: string[], outputs: string[]): string {
  let done = ''
  /** Since the last `<p>`, while that is open. */
  let paragraph: string | undefined
  let isResumed = false

  const addText = (text: string): void => {
    if (isResumed && !paragraph?.trim() && /^\s*<\/p>/.test(text)) {
      text = text.replace(/^\s*<\/p>/, '')
      paragraph = undefined
    }
    const pending = paragraph === undefined ? text : `<p>${paragraph}${text}`
    const start = pending.lastIndexOf('<p>')
    const isOpen = start > pending.lastIndexOf('</p>')
    isResumed &&= start === 0
    done += isOpen ? pending.slice(0, start) : pending
    paragraph = isOpen ? pending.slice(start + '<p>'.length) : undefined
  }

  addText(texts[0] ?? '')
  outputs.forEach((output, index) => {
    const after = texts[index + 1] ?? ''
    // As in Hugo, a component that is a paragraph by itself gets none around it.
    const isAlone = paragraph === '' && !isResumed && after.startsWith('</p>')
    if (paragraph === undefined) done += output
    else if (isAlone || (BLOCK.test(output) && isOutsideElements(paragraph))) {
      done += paragraph.trim() ? `<p>${paragraph.trim()}</p>\n${output}` : paragraph + output
      paragraph = ''
      isResumed = true
    } else paragraph += output
    addText(after)
  })
  return paragraph === undefined ? done : `${done}<p>${paragraph}`
}
