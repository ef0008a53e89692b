import { fault, type Problem, problemsOf } from '../base/errors.ts'
import { isYes, looseGet } from '../base/names.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'
import type { PlainObject } from '../base/values.ts'
import { asFields, parseData } from '../sources/formats.ts'
import { lineOfKey } from '../sources/front-matter.ts'
import { FieldsEntity } from './fields.ts'
import type { LanguageEntity } from './languages.ts'
import { overlay } from './translations.ts'
import type { TreeContext } from './tree.ts'

interface MetaOwner {
  root: string
  dataId: string
  language: LanguageEntity
}

/** A category's `_meta.yml`, overlaid by the default language's and then by its own language's. */
export function readMeta(
  context: TreeContext,
  { root, dataId, language }: MetaOwner,
  problems: Problem[],
): FieldsEntity {
  const { sources, tracker, languages, translations } = context
  const under = (top: string): string => (dataId ? `${top}/${dataId}` : top)
  const plain = (folder: string): string | undefined =>
    ['yml', 'yaml'].map((extension) => `${folder}/_meta.${extension}`).find((path) => sources.idOf(path))
  const ofLanguage = (it: LanguageEntity): (string | undefined)[] => [
    ...translations.languageFolders(root).map(([owner, top]) => (owner === it ? plain(under(top)) : undefined)),
    translations.metaFile(under(root), it),
  ]
  const files = [plain(under(root)), ...[...new Set([languages.default, language])].flatMap(ofLanguage)]
  let fields: PlainObject = {}
  for (const file of files) {
    try {
      if (file) fields = overlay(fields, fieldsIn(file, sources.text(file)))
    } catch (error) {
      problems.push(...problemsOf(error, { file }))
    }
  }
  const address = language.own(`meta category ${under(root).slice(SOURCE_FOLDER.length + 1)}`)
  return new FieldsEntity(tracker, address, fields, files.findLast(Boolean) ?? `${under(root)}/_meta.yml`)
}

function fieldsIn(file: string, text: string): PlainObject {
  const fields = text ? asFields(parseData(text, file), { file, line: 1 }, text) : {}
  if (!isYes(looseGet(fields, 'draft'))) return fields
  const remedy = "Mark each post as a draft, or start the folder's name with _."
  throw fault('A folder cannot be a draft.', remedy, { file, line: lineOfKey(text, 'draft') })
}
