import { createHash, hash } from 'node:crypto'

/** A short digest, for telling whether a value changed. */
export function digest(content: string | Uint8Array): string {
  return hash('sha1', content, 'base64url').slice(0, 16)
}

const scratch = Buffer.allocUnsafeSlow(64 * 1024)

/** The id that git gives to a file with these bytes. */
export function blobId(bytes: Uint8Array): string {
  const header = `blob ${bytes.length}\0`
  if (header.length + bytes.length > scratch.length)
    return createHash('sha1').update(header).update(bytes).digest('hex')
  // One call on joined bytes costs half as much as a `Hash` object.
  scratch.set(bytes, scratch.write(header, 'latin1'))
  return hash('sha1', scratch.subarray(0, header.length + bytes.length))
}
