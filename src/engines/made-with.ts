/** A member for an engine that shows its settings, which its functions hide. Pages are stale when they change. */
export const madeWith = (...settings: unknown[]): object => ({ madeWith: settings })
