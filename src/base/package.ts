import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

function findPackageRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) ? folder : findPackageRoot(dirname(folder))
}

export const packageRoot = findPackageRoot(dirname(fileURLToPath(import.meta.url)))

export const version: string = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')).version

/** Tells apart two copies of plainsite that share a version number, as installs from git do. */
export const edition = `${version}+${readFileSync(join(packageRoot, 'dist', 'source-digest'), 'utf8')}`
