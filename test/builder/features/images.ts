// Responsive images, facts about files, and rewritten copies.
import { photo } from '../../support/photos.ts'

const [wide, tall] = await Promise.all([photo(12, 6), photo(6, 12)])
const svg = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="2"/>`

export default {
  files: {
    'extensions/images.ts': [
      `export default function (site) {
        const { widths, mark } = site.load('images.yml')
        if (widths) site.images({ widths })
        const length = site.fact({ name: 'length', version: 1 }, (file) => file.text().length)
        site.helpers({ lengthOf: length }, { pure: true })
        if (mark) site.rewrite('shots/*.svg', { name: 'marked', version: mark }, (file) => file.text() + mark)
        site.route('shots/', {}, 'shots.html')
      }`,
    ],
    'images.yml': ['mark: a', 'widths: [4, 8]', 'widths: [8]\nmark: b'],
    'assets/shots/photo.jpg': [wide, tall, null],
    'assets/shots/icon.svg': [svg(4), svg(40)],
    'data/shots/beside.jpg': [tall, wide, null],
    'templates/shots.html': [
      '<img src="photo.jpg"><img src="/shots/beside.jpg"><img src="icon.svg">',
      "<%= lengthOf(site.file('assets/shots/icon.svg')) %> <%= site.image('shots/icon.svg').width %>",
      '<a href="beside.jpg"><img src="beside.jpg"></a>',
    ],
  },
  bodies: ['![A photo](/shots/beside.jpg)'],
}
