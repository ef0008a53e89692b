// Files, derived files, engines, and pure routes, helpers and transforms.
export default {
  files: {
    'extensions/extending.ts': [1, 2].map(
      (version) => `export default function (site) {
        const { mark, twice } = site.load('extending.yml')
        const loud = site.derive({ name: 'loud', version: ${version} }, async (file, { mark, also }) =>
          file.text().toUpperCase() + mark + also?.text() + ${version})
        site.helpers({ loud, marked: (post) => post.title + mark }, { pure: true, inputs: mark })
        site.helpers({ quiet: (file) => loud(file, { mark }) })
        site.transform('a/**/*.html', (html, { item }) => html + item.files('*.png').map((it) => it.size), { pure: true })
        const engines = [(source) => () => source + 'a', (source) => () => source + 'b']
        const { name } = site.config
        site.engine('marked', { kind: 'template', tracked: true, compile: engines[Number(mark === 'b')] })
        site.engine('named', { kind: 'template', tracked: true, compile: (source) => () => source + name })
        for (const it of ['marked', 'named']) site.route('files/' + it + '.html', {}, 'own.' + it)
        if (twice) site.transform('files/*.txt', async (text) => text + text, { pure: twice === 'pure' })
        const template = ({ mark }, site) => site.files('notes/*').map((it) => it.url + it.digest) + mark
        site.route({ urlPattern: 'files/pure.txt', data: { mark }, template, pure: true })
        site.route('files/derived.html', {}, 'derived.html')
      }`,
    ),
    'extending.yml': ['mark: a', 'mark: b', 'mark: a\ntwice: pure', 'mark: a\ntwice: true'],
    'templates/own.marked': ['Marked '],
    'templates/own.named': ['Named '],
    'notes/one.txt': ['one', 'uno'],
    'notes/two.txt': [null, 'two', 'one'],
    'assets/files/copied.txt': ['copied', 'other'],
    'templates/derived.html': [
      `<img src="<%= loud(site.file('notes/one.txt'), { mark: site.config.name, also: site.file('notes/two.txt') }) %>">`,
      "<%= site.files('notes/*').map((it) => quiet(it)) %> <%= site.asset('files/copied.txt') %>",
      "<%= site.data.allPosts.map(marked) %> <%= site.file('data/a/pic.png')?.url %>",
    ],
  },
}
