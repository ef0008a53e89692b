import { fault } from './errors.ts'

/** Packages are loaded with `require`, which Node 21 and the early 22 refuse for an ES module. */
export function refuseOldNode(): void {
  const version = process.versions.node
  const [major = 0, minor = 0] = version.split('.').map(Number)
  if (major < 20 || major === 21 || (major === 20 && minor < 19) || (major === 22 && minor < 12))
    throw fault(
      `This is Node ${version}. plainsite needs Node 20 from 20.19, or 22.12 or later.`,
      'Install a newer Node.',
    )
  if (process.features.require_module === false) {
    throw fault(
      'Node has been told not to require ES modules, which plainsite needs.',
      'Take --no-experimental-require-module out of the command and of NODE_OPTIONS.',
    )
  }
}
