// Lets posts be written as they were for Hexo. `engine: hexo` in config.yml sends each through its {% tags %}.
import { type Site, SiteError } from 'plainsite'
import { hexoMarkdown } from '../lib/hexo/markdown.ts'
import { tagEngine } from '../lib/hexo/tag-engine.ts'
import { TAGS } from '../lib/hexo/tags.ts'
import { THEME_TAGS } from '../lib/hexo/theme-tags.ts'

export default function (site: Site) {
  // Add tags of your own here, such as: shout: ({ args }) => args.join(' ').toUpperCase()
  site.engine('hexo', tagEngine({ ...TAGS, ...THEME_TAGS }))
  site.markdown(hexoMarkdown({ ...(site.config.marked as object) }), { pure: true })

  site.afterRoutes(() => {
    const locked = [...site.data.allPosts, ...site.pages].filter((post) => post.meta.password && !post.unpublished)
    const problem = {
      message: 'Nothing here encrypts a post, so anyone could read this one.',
      remedy: 'Remove "password" to publish it, or add: draft: true',
    }
    if (locked.length) throw new SiteError(locked.map((post) => ({ ...site.placeOf(post, 'password'), ...problem })))
  })
}
