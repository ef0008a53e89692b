import { cpSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import sharp from 'sharp'
import { expect, test } from 'vitest'
import { photo, picture, pixelAt, withChunk } from '../../support/photos.ts'
import { plainsite, post, routes, siteAt, tempFolder, writeFiles } from '../../support/site.ts'
import { bytesAt, photoSite, ROUTE, tagsIn } from './support.ts'

/** Each image's tag, with the bytes that it shows. */
async function shown(images, setup) {
  const names = Object.keys(images)
  const files = Object.fromEntries(names.map((name) => [`data/${name}`, images[name]]))
  const site = photoSite({ ...files, 'data/a.md': names.map((name) => `![${name}](${name})`).join('\n') }, setup)
  await site.build()
  const tags = tagsIn(site.read('a.html'))
  return Object.fromEntries(tags.map((tag) => [tag.alt, { ...tag, bytes: bytesAt(site, tag.src) }]))
}

const distance = (a, b) => Math.max(...b.map((value, at) => Math.abs(value - a[at])))

test('images are upright in every format', async () => {
  const images = {}
  for (const format of ['jpg', 'png', 'webp', 'avif'])
    for (const orientation of [2, 6, 8])
      images[`${orientation}.${format}`] = await picture(64, 32)
        .withMetadata({ orientation })
        .toFormat(format)
        .toBuffer()
  for (const [name, { width, height, bytes }] of Object.entries(await shown(images))) {
    const [red] = await pixelAt(bytes, 4, 4)
    const expected = { 2: ['64', '32', false], 6: ['32', '64', true], 8: ['32', '64', false] }[name[0]]
    expect([width, height, red > 128], name).toEqual(expected)
  }
})

test('colours, transparency and animation are kept', async () => {
  const flat = (background, height = 16) => sharp({ create: { width: 16, height, channels: 4, background } })
  const green = [60, 170, 90]
  const opaque = () => flat(`rgb(${green})`).removeAlpha()
  const frames = await Promise.all(['red', 'blue'].map((it) => flat(it).png().toBuffer()))
  const colours = {
    'p3.jpg': await opaque().withIccProfile('p3').jpeg().toBuffer(),
    'cmyk.jpg': await opaque().withIccProfile('cmyk').jpeg().toBuffer(),
    'deep.png': await opaque().toColourspace('rgb16').withIccProfile('p3').png().toBuffer(),
  }
  const apng = withChunk(frames[0], 'acTL', [0, 0, 0, 2, 0, 0, 0, 0])
  const made = await shown(
    {
      ...colours,
      'clear.png': await flat('#ff000080').png().toBuffer(),
      'moving.webp': await sharp(frames, { join: { animated: true } })
        .webp()
        .toBuffer(),
      'moving.png': apng,
      'tall.png': await flat('red', 34_000).png().toBuffer(),
    },
    'site.images({ widths: [8] })',
  )
  for (const name of Object.keys(colours))
    expect(distance(await pixelAt(made[name].bytes, 2, 2), green), name).toBeLessThan(16)
  expect((await pixelAt(made['clear.png'].bytes, 2, 2))[3]).toBe(128)
  expect(await sharp(made['moving.webp'].bytes).metadata()).toMatchObject({ pages: 2, width: 8, height: 8 })
  expect(made['moving.png'].bytes).toEqual(apng)
  expect(await sharp(made['tall.png'].bytes).metadata()).toMatchObject({ format: 'png', height: 17_000 })
})

test("a bad image is named, at the post's line", async () => {
  const whole = await picture(300, 300).jpeg().toBuffer()
  const huge = await picture(2, 2).png().toBuffer()
  for (const at of [16, 20]) huge.writeUInt32BE(20_000, at)
  const heic = await picture(16, 16).avif().toBuffer()
  heic.write(heic.toString('latin1', 0, 32).replaceAll('avif', 'heic'), 'latin1')
  const cases = {
    'cut.jpg': [whole.subarray(0, whole.length - 200), /damaged.*export it again/s],
    'empty one.png': ['', /damaged/],
    'phone.HEIC': [heic, /HEIC format.*Export it as a JPEG/s],
    'huge.png': [huge, /400 million pixels, and the limit is 250 million/],
    'pointer.jpg': ['version https://git-lfs.github.com/spec/v1\n', /git lfs pull/],
  }
  const site = photoSite(
    { 'templates/list.html': '<%~ site.data.allPosts.at(0).content %>' },
    "site.images(); site.route('list/', {}, 'list.html')",
  )
  for (const [name, [bytes, message]] of Object.entries(cases)) {
    site.write({ [`data/a/${name}`]: bytes, 'data/a/index.md': post({ title: 'A' }, `\n![](${encodeURI(name)})`) })
    const fault = await site.fault()
    expect(fault).toMatch(message)
    expect(fault).toContain(`_src/data/a/${name}`)
    expect(fault.match(/^_src\S+/gm)).toEqual(['_src/data/a/index.md:5'])
  }
})

test('once made, no photo is opened and sharp is not loaded', async () => {
  const site = photoSite({ 'data/a/b.jpg': await photo(20, 10), 'data/a/index.md': '[![](b.jpg)](b.jpg)' })
  writeFiles(site.root, {
    'spy.cjs': `process.on('exit', () => console.log(['sharp', 'image-meta'].filter((name) =>
      Object.keys(require.cache).some((path) => path.split(require('path').sep).includes(name))).join()))`,
  })
  const loaded = async ({ root }) => {
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(join(site.root, 'spy.cjs'))}` }
    const { stdout, code } = await plainsite(['build'], { cwd: root, env })
    return [code, stdout.trim()]
  }
  expect(await loaded(site)).toEqual([0, 'sharp,image-meta'])
  renameSync(join(site.root, '_src/data/a'), join(site.root, '_src/data/moved'))
  site.write({ 'templates/post.html': '<main><%~ content %></main>', 'routes.ts': routes(`${ROUTE}\nsite.images({})`) })
  expect(await loaded(site)).toEqual([0, ''])
  const clone = siteAt(tempFolder())
  for (const name of ['_src', '.plainsite']) cpSync(join(site.root, name), join(clone.root, name), { recursive: true })
  expect([await loaded(clone), clone.outputs()]).toEqual([[0, ''], site.outputs()])
})
