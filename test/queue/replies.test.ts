import { Worker } from 'bullmq'
import { expect, onTestFinished, test } from 'vitest'
import { blobId } from '../../src/base/hash.ts'
import { parseAddress } from '../../src/queue/address.ts'
import { BatchRenderer } from '../../src/queue/batch-renderer.ts'
import { answer } from '../../src/queue/call.ts'
import { Connection } from '../../src/queue/connection.ts'
import { buildOnWorkers } from '../../src/queue/index.ts'
import { sign } from '../../src/tracking/signature.ts'
import { post, snapshot, tempFolder, writeFiles } from '../support/site.ts'
import { checkout, failureOf, startRedis } from './support.ts'

/** Builds a page on a worker that marks it "sent", and whose job and result are then changed. */
async function buildWithAltered(context, { job: alterJob, result: alterResult }) {
  const redis = await startRedis(context)
  const site = checkout({ 'data/a.md': post({ title: 'A' }), 'templates/post.html': '<%= title %>' })
  const { root } = site
  const connection = await Connection.open({
    address: parseAddress(redis.url),
    queue: 'shop.test',
    root,
    isWorker: true,
  })
  const renderer = new BatchRenderer(root, connection)
  const work = async ({ data }) => {
    try {
      alterJob?.(data)
      const result = await renderer.run(data)
      result.pages[0].text = 'sent'
      alterResult?.(result.pages[0], result)
      await answer(connection, data.call, { number: data.number, result })
    } catch ({ problems }) {
      await answer(connection, data.call, { number: data.number, problems })
    }
  }
  const worker = new Worker('batches', work, connection.bullmqOptions)
  onTestFinished(async () => {
    await worker.close()
    renderer.close()
    connection.close()
  })
  await buildOnWorkers({ redis: redis.url, root })
  return snapshot(site.dest)
}

function readOutside(page, batch) {
  const folder = tempFolder()
  writeFiles(folder, { 'x.txt': 'x' })
  const read = { address: 'files', member: `${folder}/x.txt`, signature: sign(blobId(Buffer.from('x'))) }
  page.reads.push(batch.reads.push(read) - 1)
}

test('a sound page is taken as it was sent', async (context) => {
  expect(await buildWithAltered(context, {})).toEqual({ 'a.html': 'sent' })
})

test.for([
  ['another path', (page) => Object.assign(page, { path: '../a.html' })],
  ['a read that is not listed', (page) => page.reads.push(9999)],
  ['a read with another value', (_, batch) => Object.assign(batch.reads[0], { signature: 'other' })],
  ['a read outside the site', readOutside],
  ['a request for no source', (page) => page.requests.push('_src/data/../config.yml')],
  ['a step that is not one', (page) => page.steps.push('nonsense')],
  ["a step out of the site's values", (page) => page.steps.unshift('["get",0,"prototype"]\t')],
])('a page that comes back with %s is rendered by the build', async ([, result], context) => {
  expect(await buildWithAltered(context, { result })).toEqual({ 'a.html': 'A' })
})

test('a reply of another shape is an error', async (context) => {
  const error = await failureOf(buildWithAltered(context, { result: (page) => Object.assign(page, { text: 3 }) }))
  expect(error.message).toContain('could not be read')
})

test('a worker refuses a build by another plainsite', async (context) => {
  const error = await failureOf(
    buildWithAltered(context, { job: ({ plan }) => Object.assign(plan, { edition: '9+a' }) }),
  )
  expect(error.message).toMatch(/it runs plainsite \S+ \(libraries .+\), and the build runs 9\+a/)
})
