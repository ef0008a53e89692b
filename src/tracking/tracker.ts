import type { Subject } from './subject.ts'

/** One thing that was read. There is one such object for each member of a subject, however many pages read it. */
export interface Read {
  readonly address: string
  readonly member: string
  readonly signature: string
  /** The last recording that took it, which spares each recording a set. */
  takenBy?: Recording
}

/** What one page used while it was rendered. */
export class Recording {
  readonly reads: Read[] = []
  /** Files that are published because the page asks for them: sources by their path, and derived files. */
  readonly requests = new Set<string>()
  /** Why no record of reads can vouch for the page, if none can. */
  always: string | undefined

  add(read: Read): void {
    if (read.takenBy === this) return
    read.takenBy = this
    this.reads.push(read)
  }

  include(other: Recording): void {
    for (const read of other.reads) this.add(read)
    this.always ??= other.always
  }
}

/**
 * Leaves out what the site's own code reads, for a page that another process will record. That one notes those reads
 * when it replays the calls, so what fills a memo counts for the page that it would count for there.
 */
export class TemplateRecording extends Recording {
  readonly #tracker: Tracker

  constructor(tracker: Tracker) {
    super()
    this.#tracker = tracker
  }

  override add(read: Read): void {
    if (this.#tracker.userCodeDepth === 0) super.add(read)
  }
}

/** Knows who is reading. Pages of one site render one at a time, so there is one reader at most. */
export class Tracker {
  recording: Recording | undefined
  /** Whether routes.ts or a hook is still running. Values can change then, so none is remembered. */
  isSettingUp = true
  /** Counts every read, so that a caller can tell whether some code made any. */
  readCount = 0
  /** How many calls into the site's own code are under way. */
  userCodeDepth = 0
  /** Is told of each read, and may refuse it by throwing. */
  onRead: (() => void) | undefined
  /** Requests of the site's own code, which runs in every build and so needs no record. */
  readonly requests = new Set<string>()

  note(subject: Subject, member: string): void {
    this.readCount++
    this.onRead?.()
    this.recording?.add(subject.readOf(member))
  }

  renderAlways(reason: string): void {
    if (this.recording) this.recording.always ??= reason
  }

  request(request: string): void {
    const owner = this.recording && this.userCodeDepth === 0 ? this.recording : this
    owner.requests.add(request)
  }

  /** Runs a function with its reads going to another recording, or nowhere. */
  within<Value>(recording: Recording | undefined, run: () => Value): Value {
    const outer = this.recording
    this.recording = recording
    try {
      return run()
    } finally {
      this.recording = outer
    }
  }

  inUserCode<Value>(run: () => Value): Value {
    this.userCodeDepth++
    try {
      return run()
    } finally {
      this.userCodeDepth--
    }
  }
}
