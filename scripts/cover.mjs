// Draws the cover of the blog starter's first post. Flat colours keep the file small.
import { fileURLToPath } from 'node:url'
import sharp from 'sharp'

const [WIDTH, HEIGHT] = [1440, 720]
const HILLS = ['#eea56f', '#d8703f', '#a8380f', '#542013']

const hills = HILLS.map((colour, range) => {
  const heightAt = (x) =>
    400 + 78 * range + 46 * Math.sin(x / (210 + 35 * range) + 2.2 * range) + 14 * Math.sin(x / 83 + range)
  const ridge = Array.from({ length: WIDTH / 8 + 1 }, (_, step) => `${step * 8},${heightAt(step * 8)}`)
  return `<polygon fill="${colour}" points="0,${HEIGHT} ${ridge.join(' ')} ${WIDTH},${HEIGHT}"/>`
})
const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}">
  <rect width="100%" height="100%" fill="#f8dcb8"/><circle cx="930" cy="300" r="150" fill="#fff7e8"/>${hills.join('')}
</svg>`
await sharp(Buffer.from(svg))
  .png({ palette: true, colours: 16, dither: 0, compressionLevel: 9 })
  .toFile(fileURLToPath(new URL('../skeleton/_src/data/hills.png', import.meta.url)))
