import { isYes, wordsOf } from '../base/names.ts'
import type { FieldEdit } from '../sources/edit-fields.ts'
import type { PostEntity } from './post.ts'

type Fields = Map<string, unknown>

const saysNow = (value: unknown): boolean => typeof value === 'string' && value.trim().toLowerCase() === 'now'

/** A post that is out already keeps its date, whatever else it says. */
export function asksToBePublished(post: PostEntity): boolean {
  return saysNow(post.field('publish')) && (post.heldBack === 'draft' || !post.entry.date)
}

export function asksToBeUpdated(post: PostEntity): boolean {
  return saysNow(post.field('update')) && (post.heldBack !== 'draft' || asksToBePublished(post))
}

/** Dates a post and takes off whatever made it a draft. */
export function publishingEdits(fields: Fields, timestamp: string): FieldEdit[] {
  const key = fields.has('created') && !fields.has('date') ? 'created' : 'date'
  const edits: FieldEdit[] = [
    { set: key, to: timestamp, inPlaceOf: saysNow(fields.get('publish')) ? 'publish' : undefined },
  ]
  if (isYes(fields.get('draft'))) edits.push({ remove: 'draft' })
  if (/^(false|no)$/i.test(String(fields.get('published')))) edits.push({ remove: 'published' })
  const flags = wordsOf(fields.get('flags')).map((flag) => flag.toLowerCase())
  if (flags.includes('draft')) {
    const isAllThereIs = flags.length === 1 && typeof fields.get('flags') === 'string'
    edits.push(isAllThereIs ? { remove: 'flags' } : { removeWord: 'draft', from: 'flags' })
  }
  return edits
}

export function updatingEdits(fields: Fields, timestamp: string): FieldEdit[] {
  return saysNow(fields.get('update')) ? [{ set: 'updated', to: timestamp, inPlaceOf: 'update' }] : []
}
