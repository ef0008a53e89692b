import { remember } from './lazy.ts'
import { unobserved } from './observer.ts'

const DAY = 86_400_000
const offsetFormats = new Map<string, Intl.DateTimeFormat>()

/** How many minutes the clocks of a time zone are ahead of UTC at a moment. Throws if there is no such zone. */
export function offsetIn(timeZone: string, time: number): number {
  if (Number.isNaN(new Date(time).getTime())) return Number.NaN
  const written = unobserved(() =>
    remember(
      offsetFormats,
      timeZone,
      () => new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }),
    ).format(time),
  )
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT([-+−])(\d+):(\d+)(?::(\d+))?/.exec(written) ?? []
  const size = Number(hours) * 60 + Number(minutes) + Number(seconds) / 60
  return sign === '+' || size === 0 ? size : -size
}

/** From 1, in UTC. */
export function dayOfYear(clock: Date): number {
  return (clock.getTime() - new Date(clock).setUTCMonth(0, 1)) / DAY + 1
}

/** An ISO week has the year and the number of its Thursday. */
export function isoWeek(clock: Date): { year: number; number: number } {
  const thursday = new Date(clock.getTime() + (4 - (clock.getUTCDay() || 7)) * DAY)
  return { year: thursday.getUTCFullYear(), number: Math.ceil(dayOfYear(thursday) / 7) }
}
