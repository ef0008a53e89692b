import { type StoredDate, ZonedDate } from '../base/date.ts'
import type { Subject } from '../tracking/subject.ts'

/** The time of the build. Each part is a read of its own, so a footer that prints the year is stale once a year. */
export class Now extends ZonedDate {
  readonly #site: Subject

  constructor(date: StoredDate, site: Subject, language?: string) {
    super(date, language)
    this.#site = site
  }

  override get year(): number {
    return Number(this.format('%Y'))
  }

  override get month(): number {
    return Number(this.format('%m'))
  }

  override get day(): number {
    return Number(this.format('%d'))
  }

  override get offset(): number {
    this.format('%z')
    return super.offset
  }

  override format(pattern: string, language = this.language): string {
    return this.#site.read(`now ${language ?? 'en'} ${pattern}`) as string
  }

  override valueOf(): number {
    this.format('%s%L')
    return super.valueOf()
  }
}
