import type { Archive, PostList } from '../api/index.ts'
import { atWallTime, ZonedDate } from '../base/date.ts'
import { once, remember } from '../base/lazy.ts'
import { writeDate } from '../base/locale.ts'
import type { LanguageEntity } from './languages.ts'
import { defineMembers, Routable } from './members.ts'
import type { PostEntity } from './post.ts'
import { Posts } from './post-list.ts'

const newestPeriodFirst = (period: PeriodEntity): PeriodEntity[] =>
  [...period.parts].sort(([a], [b]) => b - a).map(([, part]) => part)

const MEMBERS = defineMembers<PeriodEntity>({
  year: (period) => period.path[0],
  month: (period) => period.path[1],
  date: (period) => period.start(),
  posts: (period) => period.list(),
  years: (period) => (period.path.length === 0 ? newestPeriodFirst(period).map((year) => year.view) : undefined),
  months(period) {
    const years = period.path.length === 0 ? newestPeriodFirst(period) : [period]
    return period.path.length < 2 ? years.flatMap(newestPeriodFirst).map((month) => month.view) : undefined
  },
  url: (period) => period.url ?? period.pagerUrl,
})

/** All time, a year or a month. */
export class PeriodEntity extends Routable<Archive> {
  /** Empty, or a year, or a year and a month. */
  readonly path: number[]
  readonly parts = new Map<number, PeriodEntity>()
  readonly list = once((): PostList => new Posts(this.#posts, this, 'posts'))
  protected readonly members = MEMBERS
  readonly #posts: PostEntity[] = []
  readonly #timezone: string
  readonly #language: LanguageEntity

  constructor(language: LanguageEntity, timezone: string, path: number[] = []) {
    super(language.tracker, language.own(`archive ${path.join('-')}`))
    this.#language = language
    this.path = path
    this.#timezone = timezone
  }

  get label(): string {
    return `the archive ${this.path.join('-')}`.trim()
  }

  start(): ZonedDate | undefined {
    const [year, month = 1] = this.path
    return year === undefined
      ? undefined
      : new ZonedDate(atWallTime(Date.UTC(year, month - 1), this.#timezone), this.#language.locale)
  }

  add(post: PostEntity): void {
    if (!post.entry.date) return
    this.#posts.push(post)
    const date = new ZonedDate(post.entry.date)
    const part = [date.year, date.month][this.path.length]
    if (part === undefined) return
    remember(this.parts, part, () => new PeriodEntity(this.#language, this.#timezone, [...this.path, part])).add(post)
  }

  text(): string {
    const [year = 0, month] = this.path
    const { locale } = this.#language
    if (locale && month)
      return writeDate(locale, new Date(Date.UTC(year, month - 1)), { month: 'long', year: 'numeric' })
    return this.start()?.format(this.path.length === 1 ? '%Y' : '%B %Y') ?? 'Archive'
  }
}
