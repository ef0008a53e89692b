// Files that are published because a template, a stylesheet or a script links to them.
import { PNGS } from '../../support/photos.ts'

export default {
  files: {
    'assets/linking.css': ['a { background: url(/linked/one.png) }', '@import "/linked/sheet.css";'],
    'assets/linking/.static': [null, ''],
    'assets/linking/_partial.scss': [''],
    'extensions/linking.ts': [
      `export default (site) => site.route({ urlPattern: 'linked/page.html', pure: true,
        template: () => '<img src="two.png"><script src="/linked/main.js"></script><a href="demo/"></a>' })`,
    ],
    'data/linked/one.png': [PNGS[0], null],
    'data/linked/two.png': [null, ...PNGS],
    'data/linked/sheet.css': ['a { background: url(two.png) }', 'a { background: url(one.png) }'],
    'data/linked/main.js': ["import './dep.js'", '', null],
    'data/linked/dep.js': [null, ''],
    'data/linked/index.md': ['---\ntitle: Linked\n---\n', null],
    'data/linked/demo/index.html': [null, '<!doctype html><html><body>Demo</body></html>'],
  },
}
