import type { Engine } from '../api/index.ts'
import { browserScriptEngine } from './browser-script.ts'
import { coffeeEngine } from './coffee.ts'
import { ejsEngine } from './ejs.ts'
import { hamlEngine } from './haml.ts'
import { jinjaEngine } from './jinja.ts'
import { lessEngine } from './less.ts'
import { liquidEngine } from './liquid.ts'
import { pandoc } from './pandoc.ts'
import { pugEngine } from './pug.ts'
import { sassEngine } from './sass.ts'
import { slimEngine } from './slim.ts'
import { textileEngine } from './textile.ts'
import { tilt } from './tilt.ts'

const forEach = (extensions: string[], engine: Engine) => Object.fromEntries(extensions.map((it) => [it, engine]))

/** The engines that every site has, by extension. Each loads its library when a file first needs it. */
export const STANDARD_ENGINES: Record<string, Engine> = {
  liquid: liquidEngine(),
  ...forEach(['njk', 'jinja', 'jinja2', 'j2'], jinjaEngine()),
  ejs: ejsEngine,
  pug: pugEngine,
  haml: hamlEngine,
  ...forEach(['slim', 'slm'], slimEngine),
  ...forEach(['erb', 'rhtml'], tilt('erb')),
  builder: tilt('builder'),

  textile: textileEngine,
  rst: pandoc('rst'),
  org: pandoc('org'),
  ...forEach(['creole', 'wiki'], pandoc('creole')),
  ...forEach(['mediawiki', 'mw'], pandoc('mediawiki')),
  rdoc: tilt('rdoc'),

  sass: sassEngine('indented'),
  scss: sassEngine('scss'),
  less: lessEngine,
  coffee: coffeeEngine,
  ...forEach(['ts', 'tsx', 'mts', 'jsx'], browserScriptEngine),
}
