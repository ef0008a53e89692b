import { type Place, SiteError } from '../public/index.ts'

export function fault(message: string, remedy: string, place?: Place): SiteError {
  return new SiteError([{ ...place, message, remedy }])
}
