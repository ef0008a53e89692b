import type { PostList, Tag } from '../api/index.ts'
import { once, remember } from '../base/lazy.ts'
import { compareText, tagSlug } from '../base/names.ts'
import type { Tracker } from '../tracking/tracker.ts'
import type { LanguageEntity } from './languages.ts'
import { defineMembers, Routable } from './members.ts'
import type { PostEntity } from './post.ts'
import { Posts } from './post-list.ts'

const MEMBERS = defineMembers<TagEntity>({
  name: (tag) => tag.name,
  slug: (tag) => tag.slug,
  posts: (tag) => tag.list(),
  url: (tag) => tag.url ?? tag.pagerUrl,
})

export class TagEntity extends Routable<Tag> {
  readonly slug: string
  name: string
  readonly posts: PostEntity[] = []
  readonly list = once((): PostList => new Posts(this.posts, this, 'posts'))
  protected readonly members = MEMBERS

  constructor(tracker: Tracker, slug: string, language: LanguageEntity) {
    super(tracker, language.own(`tag ${slug}`))
    this.slug = slug
    this.name = slug
  }

  get label(): string {
    return `tag ${this.name}`
  }

  override member(key: string): unknown {
    return key === 'tojson' ? () => this.text() : super.member(key)
  }

  text(): string {
    return this.read('name') as string
  }
}

/** Gives posts their tags, and returns the tags by slug. `posts` runs newest first. */
export function collectTags(language: LanguageEntity, posts: readonly PostEntity[]): Map<string, TagEntity> {
  const tags = new Map<string, TagEntity>()
  for (const post of posts) {
    for (const name of post.entry.tags) {
      const tag = remember(tags, tagSlug(name), (slug) => new TagEntity(language.tracker, slug, language))
      if (post.tags.includes(tag)) continue
      // The oldest spelling wins, so that a new post cannot rename a tag.
      tag.name = name
      tag.posts.push(post)
      post.tags.push(tag)
    }
  }
  return new Map(
    [...tags].sort(([a, first], [b, second]) => language.compare?.(first.name, second.name) || compareText(a, b)),
  )
}
