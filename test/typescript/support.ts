import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { PROJECT } from '../support/site.ts'

/** Gives a site the real zod and valibot. */
export function installSchemas({ root }) {
  mkdirSync(join(root, 'node_modules'))
  for (const name of ['zod', 'valibot'])
    symlinkSync(join(PROJECT, 'node_modules', name), join(root, 'node_modules', name), 'junction')
}
