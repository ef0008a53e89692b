import { makeSite, post } from '../support/site.ts'

/** Components that show what they were given. */
export const SHOWING = {
  'templates/components/box.html': '<section><%~ body %></section>\n',
  'templates/components/em.html': '<i><%~ body %></i>\n',
  'templates/components/raw.html': '<pre><%= rawBody %></pre>\n',
  'templates/components/word.html': '<%= args[0] %>\n',
  'templates/components/ui/my-args.html': '<%~ JSON.stringify([args, component.attributes]) %>\n',
}

/** Builds a post from each body, and gives their HTML without the line breaks between tags. */
export async function converted(bodies, files = {}) {
  const posts = Object.fromEntries(bodies.map((body, index) => [`data/p${index}.md`, post({ title: 'Post' }, body)]))
  const site = makeSite({ ...SHOWING, 'templates/post.html': '<%~ content %>', ...posts, ...files })
  const { warnings } = await site.build()
  const html = bodies.map((_, index) => tidy(site.read(`p${index}.html`)))
  return { site, html, warnings }
}

export const tidy = (html) =>
  html
    .replace(/<(style|script type="module")>[\s\S]*?<\/(style|script)>/g, '')
    .replace(/>\n+(?=<)/g, '>')
    .trim()
