export { type ImportOptions, importSite } from './import-site.ts'
export type { ImportedFile, ImportResult } from './report.ts'
