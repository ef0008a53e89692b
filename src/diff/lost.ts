import { decodePath } from '../base/paths.ts'
import { PostEntity } from '../content/post.ts'
import type { Page } from '../routing/page.ts'
import { entityOf } from '../tracking/view.ts'
import { compareFiles } from './compare-files.ts'
import type { UrlChange } from './result.ts'
import { isHtml, RULES_FILE, type Snapshot } from './snapshot.ts'

/** Makes a function that tells whether a page that is gone has nothing in its place: no file, and no rule. */
export function lossesIn({ site, contents }: Snapshot): (page: Page) => boolean {
  const lines = contents.get(RULES_FILE)?.toString() ?? ''
  // A rule may also answer with a page of its own and 404.
  const rules = Array.from(
    lines.matchAll(/^[ \t]*(\/\S*)[ \t]+\S+(?:[ \t]+30\d!?)?[ \t]*(?:#.*)?$/gm),
    ([, from = '']) => from,
  )
  const spelled = (url: string): string => decodePath(url).replace(/\/$/, '')
  const patterns = rules.map((from) => {
    const literal = spelled(from).replace(/[$()+.?[\\\]^{|}]/g, '\\$&')
    return new RegExp(`^${literal.replaceAll('*', '.*').replace(/(?<=\/):\w+/g, '[^/]+')}/?$`)
  })
  return (page) => {
    if (!isHtml(page)) return false
    const path = site.links.sitePathOf(page.url)
    const isServed = path !== undefined && site.table.serving(path) !== undefined
    return (
      !isServed && !patterns.some((pattern) => pattern.test(`${spelled(page.url)}/`) || pattern.test(spelled(page.url)))
    )
  }
}

/** For each lost page whose post is still there, by its own name or one that git sees as a rename, how to redirect it. */
export async function suggestAliases(
  scratch: string,
  lost: Page[],
  before: Snapshot,
  after: Snapshot,
): Promise<Map<Page, UrlChange['suggestion']>> {
  const keyOf = (file: string | undefined, page: Page): string => `${page.language?.code ?? ''} ${file}`
  const homes = new Map<string, [Page, PostEntity]>()
  for (const { page } of after.outputs.values()) {
    const post = postOf(page)
    if (post?.url === page.url) homes.set(keyOf(post.file, page), [page, post])
  }
  const files = new Set(lost.flatMap((page) => postOf(page)?.file ?? []))
  const newFiles = new Set(Array.from(homes.values(), ([, post]) => post.file))
  const renames = await findRenames(scratch, before, after, [...files], [...newFiles])

  const suggestions = new Map<Page, UrlChange['suggestion']>()
  const aliases = new Map<PostEntity, Set<string>>()
  const moved = lost.flatMap((page) => {
    const was = postOf(page)
    const [home, post] = (was && homes.get(keyOf(renames.get(was.file) ?? was.file, page))) ?? []
    const path = after.site.links.sitePathOf(page.url)
    // An alias in a post that stands in for its translation would lead to the other language.
    if (!home || !post || path === undefined || post.view.isFallback === true) return []
    aliases.set(post, (aliases.get(post) ?? new Set(aliasesOf(post))).add(`/${path}`))
    return { page, home, post }
  })
  for (const { page, home, post } of moved) {
    const list = Array.from(aliases.get(post) ?? [], (it) =>
      /^[\p{L}\p{N}_./~-]+$/u.test(it) ? it : JSON.stringify(it),
    )
    suggestions.set(page, { url: home.url, file: post.file, line: `aliases: [${list.join(', ')}]` })
  }
  return suggestions
}

function postOf({ item }: Page): PostEntity | undefined {
  const entity = entityOf(item)
  return entity instanceof PostEntity ? entity : undefined
}

function aliasesOf(post: PostEntity): string[] {
  const written = post.field('aliases') ?? []
  return (Array.isArray(written) ? written.map(String) : String(written).split(/,?\s+|,(?=\/)/)).filter(Boolean)
}

/** Git is shown the files themselves, so it sees a move that is not staged, or that crosses into a submodule. */
async function findRenames(scratch: string, before: Snapshot, after: Snapshot, files: string[], newFiles: string[]) {
  const [then, now] = [before.site.sources, after.site.sources]
  const gone = files.filter((file) => now.idOf(file) === undefined)
  const come = newFiles.filter((file) => then.idOf(file) === undefined)
  if (gone.length === 0 || come.length === 0) return new Map<string, string>()
  const sides = {
    a: gone.map((file, at): [number, Buffer] => [at, then.bytes(file)]),
    b: come.map((file, at): [number, Buffer] => [gone.length + at, now.bytes(file)]),
  }
  const listing = await compareFiles(scratch, sides, ['--find-renames', '-l0', '--name-status'])
  const names = [...gone, ...come]
  const pairs = listing.matchAll(/^R\d+\ta\/(\d+)\tb\/(\d+)$/gm)
  return new Map(Array.from(pairs, ([, from, to]) => [names[Number(from)] as string, names[Number(to)] as string]))
}
