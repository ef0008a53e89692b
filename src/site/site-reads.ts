import { posix } from 'node:path'
import { type StoredDate, ZonedDate } from '../base/date.ts'
import { fault } from '../base/errors.ts'
import { digest } from '../base/hash.ts'
import { remember } from '../base/lazy.ts'
import { normalName, tagSlug } from '../base/names.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'
import { suggest } from '../base/suggest.ts'
import type { LanguageEntity } from '../content/languages.ts'
import { newestFirst, Posts } from '../content/post-list.ts'
import type { ContentTree } from '../content/tree.ts'
import type { Files } from '../render/files.ts'
import { parseData } from '../sources/formats.ts'
import { watchChanges } from '../tracking/built-ins.ts'
import { privateCopy } from '../tracking/private-copy.ts'
import { sign } from '../tracking/signature.ts'
import { Subject, splitMember } from '../tracking/subject.ts'
import type { SiteContent } from './content.ts'
import { UsedKeys } from './used-keys.ts'

const LOCALE_DATA = ['icu', 'cldr', 'tz', 'unicode']

/** What pages can read that belongs to the site as a whole: its tags, the time, the environment, data files. */
export class SiteReads extends Subject {
  readonly #files: Files
  readonly #content: SiteContent
  readonly #now: StoredDate
  readonly #keys: UsedKeys
  readonly #loaded = new Map<string, unknown>()
  readonly #pages = new Map<LanguageEntity, Posts>()

  constructor(files: Files, content: SiteContent, script: string, now: StoredDate) {
    super(files.tracker, 'site')
    this.#files = files
    this.#content = content
    this.#keys = new UsedKeys(content, script)
    this.#now = now
  }

  value(asked: string): unknown {
    const [language, member] = this.#content.context.languages.splitRead(asked)
    const [name, argument] = splitMember(member)
    switch (name) {
      case 'tags':
        return Array.from(this.#content.tree(language).tags.values(), (tag) => tag.view)
      case 'pages':
        // Until routes.ts and the hooks have run, the list can still change.
        return this.tracker.isSettingUp ? this.#listPages(language) : remember(this.#pages, language, this.#listPages)
      case 'tag':
        return this.#content.tree(language).tags.get(tagSlug(argument))?.view
      case 'latestUpdate':
        return latestUpdate(this.#content.tree(language))
      case 'key':
        return this.#keys.has(argument)
      case 'onlyKey':
        return this.#keys.isOnlyKey(argument)
      case 'now': {
        const [code, pattern] = splitMember(argument)
        return new ZonedDate(this.#now).format(pattern, code)
      }
      case 'intl':
        return [process.versions.icu, process.versions.cldr]
      case 'env':
        return process.env[argument]
      case 'locale':
        return [Intl.DateTimeFormat().resolvedOptions(), ...LOCALE_DATA.map((name) => process.versions[name])]
      case 'builtIns':
        return watchChanges()
      default:
        return undefined
    }
  }

  override signMember(member: string): string {
    const signature = sign(this.value(member))
    // A short value is its own signature, and a variable may hold a secret.
    return member.startsWith('env ') ? digest(signature) : signature
  }

  describe(member: string): string {
    const [name, argument] = splitMember(this.#content.context.languages.splitRead(member)[1])
    const descriptions: Record<string, string> = {
      tags: 'the list of tags',
      tag: `tag ${argument}`,
      key: `whether posts have the key ${argument}`,
      onlyKey: `whether ${argument} is a key of posts or their method`,
      env: `the environment variable ${argument}`,
      locale: "the machine's time zone or language, or Node's data about them,",
      intl: "Node's data about languages",
      builtIns: 'a built-in object of JavaScript',
    }
    return descriptions[name] ?? `site.${name}`
  }

  readonly #listPages = (language: LanguageEntity): Posts => new Posts(this.#content.pages(language).sort(newestFirst))

  load(path: string): unknown {
    const files = this.#files
    const file = posix.join(SOURCE_FOLDER, normalName(String(path)))
    files.sources.confine(file)
    if (!files.has(file)) {
      const names = files.sources.list(SOURCE_FOLDER).map((it) => it.slice(SOURCE_FOLDER.length + 1))
      throw fault(`There is no file ${file} to load.`, suggest(path, names, `Give its path from ${SOURCE_FOLDER}.`))
    }
    return privateCopy(remember(this.#loaded, file, () => parseData(files.sources.text(file), file)))
  }
}

function latestUpdate(tree: ContentTree): ZonedDate | undefined {
  let latest: StoredDate | undefined
  for (const { entry } of tree.posts.values()) {
    for (const date of [entry.date, entry.updated]) if (date && (!latest || date[0] > latest[0])) latest = date
  }
  return latest && new ZonedDate(latest, tree.language.locale)
}
