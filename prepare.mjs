// Compiles the package when npm installs or packs it.
//
// For `npm install --global git+…`, npm runs `npm install` in its clone and leaves that global too (npm/cli#8440). So the
// clone gets no dependencies, and the folder that the package is bound for becomes a link to the clone, which is about to
// be removed. Both are mended here. The entry under `bundleDependencies` in package.json bundles nothing: it has npm
// unpack this package before its dependencies, which would otherwise be on their way into that folder as it is replaced.
import { execFileSync } from 'node:child_process'
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs'
import { join } from 'node:path'

const { npm_config_global_prefix: prefix, npm_execpath, npm_package_name: name, _PACOTE_NO_PREPARE_ } = process.env

function npm(...args) {
  const env = { ...process.env, npm_config_global: 'false', npm_config_location: 'project' }
  const [program, ...first] = /\.[cm]?js$/.test(npm_execpath) ? [process.execPath, npm_execpath] : [npm_execpath]
  execFileSync(program, [...first, ...args], { env, stdio: ['ignore', 2, 2] })
}

if (prefix && _PACOTE_NO_PREPARE_) {
  const home = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name)
  if (existsSync(home) && lstatSync(home).isSymbolicLink() && realpathSync(home) === realpathSync('.')) {
    unlinkSync(home)
    mkdirSync(home)
  }
}
if (!existsSync('node_modules/esbuild')) npm('ci', '--prefix=.', '--include=dev', '--ignore-scripts', '--no-audit')
// In npm's clone this script runs again, just before the package is packed.
if (!_PACOTE_NO_PREPARE_) npm('run', '--prefix=.', 'build')
