import type { Page } from '../routing/page.ts'
import type { SiteCode } from '../sources/code.ts'
import { isJsxFile } from '../sources/compile-code.ts'
import { TEMPLATES_FOLDER, type Templates } from './templates.ts'

/** The file of a page's own template, if that is a module which awaits. */
export function asyncModuleOf({ maker, source = '' }: Page, code: SiteCode, templates: Templates): string | undefined {
  if (code.templates.size === 0) return undefined
  const isAsync = (path: string): boolean => code.templates.get(path)?.isAsync === true && !code.faults.has(path)
  if (maker.kind !== 'template') return maker.kind === 'body' && isAsync(source) ? source : undefined
  const stem = `${TEMPLATES_FOLDER}/${maker.name}`
  const path = ['', '.ts', '.tsx', '.jsx'].map((extension) => stem + extension).find(isAsync)
  return path && isJsxFile(path) && templates.find(maker.name)?.file.path !== path ? undefined : path
}
