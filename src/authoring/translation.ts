import { posix } from 'node:path'
import { isLanguageCode, languageKey } from '../base/locale.ts'
import { DATA_FOLDER } from '../content/tree.ts'
import { Engines } from '../engines/registry.ts'

/**
 * The file for `hello.fr` or `fr/hello`, if that translates a post. Its name must be the original's, date and all.
 * `fileOf` finds a post's path under `_src/data` by its data id.
 */
export async function translationFile(
  root: string,
  dataId: string,
  fileOf: (dataId: string) => string | undefined,
): Promise<{ file: string; original: string } | undefined> {
  const [, stem = '', suffix = ''] = /^(.+)\.([\w-]+)$/s.exec(dataId) ?? []
  const [, folder = '', rest = ''] = /^([\w-]+)\/(.+)$/s.exec(dataId) ?? []
  const forms = [
    { code: suffix, original: stem, place: (name: string) => `${name}.${suffix}.md` },
    { code: folder, original: rest, place: (name: string) => `${folder}/${name}.md` },
  ]
  for (const { code, original, place } of forms) {
    const path = isLanguageCode(languageKey(code)) && fileOf(original)
    if (path && (await hasLanguage(root, code)))
      return { file: posix.join(DATA_FOLDER, place(new Engines().chainOf(path).rest)), original }
  }
  return undefined
}

/** Only routes.ts knows. A post can be started in a site that does not build, too. */
async function hasLanguage(root: string, code: string): Promise<boolean> {
  const { withSite } = await import('../site/open.ts')
  return withSite({ root }, ({ languages }) => languages.find(code) !== undefined).catch(() => false)
}
