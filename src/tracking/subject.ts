import { unobserved } from '../base/observer.ts'
import { type Identity, type Reference, sign } from './signature.ts'
import type { Read, Tracker } from './tracker.ts'

/**
 * Something whose members pages read: a post, the config, the files. Its address finds it again in the next build,
 * where each member that was read is signed again and compared.
 */
export abstract class Subject implements Identity {
  // These are only declared, and then assigned. V8 is slow to define the fields of a class with many subclasses.
  declare readonly tracker: Tracker
  declare readonly address: string
  declare readonly signature: string
  declare private reads: Map<string, Read> | undefined

  constructor(tracker: Tracker, address: string) {
    this.tracker = tracker
    this.address = address
    this.signature = `@${address}`
    this.reads = undefined
  }

  get reference(): Reference {
    return ['subject', this.address]
  }

  /** A member's value, with no record kept. An argument follows the name after a space: `find essays/*`. */
  abstract value(member: string): unknown

  /** A member in the author's terms: "title of essays/hello". */
  abstract describe(member: string): string

  /** The source file that this member comes from, if there is one. */
  sourceOf(_member: string): string | undefined {
    return undefined
  }

  signMember(member: string, _previous?: string): string {
    return sign(this.value(member))
  }

  read(member: string): unknown {
    this.tracker.note(this, member)
    return unobserved(() => this.value(member))
  }

  /** `signature` spares signing a member that has just been checked. */
  readOf(member: string, signature?: string): Read {
    this.reads ??= new Map()
    let read = this.reads.get(member)
    if (!read) {
      signature ??= unobserved(() => this.signMember(member))
      read = { address: this.address, member, signature, takenBy: undefined }
      this.reads.set(member, read)
    }
    return read
  }
}

/** Splits `find essays/*` into its name and argument. */
export function splitMember(member: string): [name: string, argument: string] {
  const space = member.indexOf(' ')
  return space < 0 ? [member, ''] : [member.slice(0, space), member.slice(space + 1)]
}
