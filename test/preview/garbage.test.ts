import { buildSync } from 'esbuild'
import { expect, test } from 'vitest'
import { PROJECT, run } from '../support/site.ts'

test('what saves leave behind is collected once there is much of it, and the process still ends quietly', async () => {
  const contents = `
    import { setTimeout } from 'node:timers/promises'
    import { collectGarbageSoon } from './src/preview/garbage.ts'
    const pause = async () => { collectGarbageSoon(); await setTimeout(600); await setTimeout(100) }
    globalThis.site = {}
    const old = new WeakRef(globalThis.site)
    await pause()
    globalThis.site.posts = Array.from({ length: 16 }, () => new Array(1_000_000).fill(0.5))
    globalThis.site = undefined
    await pause()
    console.log(old.deref() ? 'kept' : 'collected')`
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: PROJECT },
    bundle: true,
    format: 'esm',
    platform: 'node',
    write: false,
  })
  const result = await run(process.execPath, ['--input-type=module', '-e', outputFiles[0].text], { cwd: PROJECT })
  expect(result).toMatchObject({ code: 0, stdout: 'collected\n', stderr: '' })
})
