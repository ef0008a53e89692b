import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import sharp from 'sharp'
import { expect, test } from 'vitest'
import { check, verify } from '../../../src/index.ts'
import { withoutLocation } from '../../../src/recipes/images/location.ts'
import { previewOf } from '../../preview/support.ts'
import { GPS, holdsPosition, photo, picture, withCompressedText, XMP } from '../../support/photos.ts'
import { routes, writeFiles } from '../../support/site.ts'
import { bytesAt, photoSite, ROUTE } from './support.ts'

const plain = await picture(32, 16).jpeg().toBuffer()
const located = await photo(32, 16)
const pixelsOf = (bytes) => sharp(bytes).autoOrient().raw().toBuffer()

function withSegment(marker, ...parts) {
  const data = Buffer.concat(parts.map((it) => Buffer.from(it, 'latin1')))
  const head = Buffer.from([0xff, marker, (data.length + 2) >> 8, (data.length + 2) & 255])
  return Buffer.concat([plain.subarray(0, 2), head, data, plain.subarray(2)])
}

test.for(['jpeg', 'png', 'webp', 'avif'])('a %s loses its location, and nothing else', async (format) => {
  const image = picture(32, 16).withMetadata({ orientation: 6 })
  const before = await image
    .withExifMerge({ ...GPS, IFD0: { Copyright: 'Mine' } })
    .withXmp(XMP)
    .toFormat(format)
    .toBuffer()
  const after = withoutLocation(before)
  expect([holdsPosition(before), holdsPosition(after), withoutLocation(after)]).toEqual([true, false, undefined])
  expect(await pixelsOf(after)).toEqual(await pixelsOf(before))
  const { exif, xmp = '' } = await sharp(after).metadata()
  expect([exif.includes('Mine'), xmp.includes('.4242')]).toEqual([true, false])
})

test('it is also found in a thumbnail, a trailer, IPTC and compressed text', async () => {
  const { exif } = await sharp(located).metadata()
  const png = await picture(32, 16).png().toBuffer()
  const photos = [
    withSegment(0xe0, 'JFXX\0\x10', located),
    withSegment(0xed, 'Photoshop 3.0\x008BIM\x04\x04\0\0\0\0\0\x0a\x1c\x02\x5a\0\x05.4242'),
    Buffer.concat([plain, located]),
    Buffer.concat([plain, Buffer.from('\0\0\0\x08ftyp moov \xa9xyz+51.4242-000.1234/', 'latin1')]),
    Buffer.concat([located, Buffer.from("A maker's own trailer: 51.4242")]),
  ]
  for (const before of photos) {
    expect([holdsPosition(before), holdsPosition(withoutLocation(before))]).toEqual([true, false])
    expect(await pixelsOf(withoutLocation(before))).toEqual(await pixelsOf(before))
  }
  const profile = `\nexif\n ${exif.length}\n${exif.toString('hex').replace(/.{72}/g, '$&\n')}`
  for (const text of [
    ['XML:com.adobe.xmp', XMP],
    ['Raw profile type exif', profile],
    ['exif:GPSLatitude', '51/1'],
  ])
    expect(withoutLocation(withCompressedText(png, ...text))).toEqual(png)
  const noFix = await picture(4, 4)
    .withExif({ IFD3: { GPSLatitude: '0/1 0/1 0/1' } })
    .jpeg()
    .toBuffer()
  expect([plain, noFix, withCompressedText(png, 'Title', 'Beach')].filter(withoutLocation)).toEqual([])
})

test('damaged metadata never throws, and never leads to the pixels', () => {
  const [start, end] = [located.indexOf('Exif') + 6, located.indexOf('\xff\xdb', 0, 'latin1')]
  const changes = fc.array(fc.tuple(fc.integer({ min: start, max: end - 1 }), fc.nat(255)), { maxLength: 6 })
  fc.assert(
    fc.property(changes, fc.nat(located.length), (bytes, length) => {
      const damaged = Buffer.from(located)
      for (const [at, byte] of bytes) damaged[at] = byte
      withoutLocation(damaged.subarray(0, length))
      expect((withoutLocation(damaged) ?? damaged).subarray(end).equals(located.subarray(end))).toBe(true)
    }),
    { numRuns: 2000 },
  )
})

test('check warns of each published location, and after site.images() there is none', async () => {
  const more = `site.mount('pages'); site.transform('**/*', (text) => text, { pure: true })\n${ROUTE}`
  const site = photoSite({
    'routes.ts': routes(more),
    'assets/A.JPG': located,
    'assets/plain.jpg': plain,
    'pages/mounted.jpg': located,
    'data/trip/shown.jpg': located,
    'data/trip/linked.jpeg': located,
    'data/trip/unused.jpg': located,
    'data/trip/index.md': '![](shown.jpg) [Full size](linked.jpeg)',
  })
  const warned = async () => (await check(site)).warnings.map(({ file }) => file.slice('_src/'.length)).sort()
  expect(await warned()).toEqual(['assets/A.JPG', 'data/trip/linked.jpeg', 'data/trip/shown.jpg', 'pages/mounted.jpg'])
  await site.build()
  site.write({ 'routes.ts': routes(`site.images()\n${more}`) })
  expect(await site.build()).toMatchObject({ removed: ['trip/shown.jpg'] })
  expect(site.outputs().filter((path) => holdsPosition(bytesAt(site, path)))).toEqual([])
  expect([bytesAt(site, 'plain.jpg'), bytesAt(site, 'trip/linked.jpeg').length]).toEqual([plain, located.length])
  expect([await warned(), (await site.build()).written]).toEqual([[], []])
  expect(await verify(site)).toEqual({ missing: [], different: [], extra: [] })
  const served = await fetch(`${(await previewOf(site)).url}A.JPG`)
  expect(Buffer.from(await served.arrayBuffer())).toEqual(bytesAt(site, 'A.JPG'))
})

test('a source that is its own output is never overwritten', async () => {
  const site = photoSite({ 'config.yml': 'dest: .', 'data/a.md': '' })
  writeFiles(site.root, { 'images/a.jpg': located })
  mkdirSync(join(site.root, '_src/assets'))
  symlinkSync('../../images', join(site.root, '_src/assets/images'), 'junction')
  expect(await site.fault()).toContain('images/a.jpg')
  expect(readFileSync(join(site.root, 'images/a.jpg'))).toEqual(located)
})
