import { type Command, InvalidArgumentError } from 'commander'
import { keepRunning } from './keep-running.ts'
import { command, optionsOf } from './program.ts'
import { reportProblems, reportWarnings, say } from './report.ts'
import { outliveStrayErrors } from './stray-errors.ts'

interface ServeFlags {
  host?: string | true
  port?: number
  open?: boolean
}

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
}

export function addServeCommand(program: Command): void {
  command(program, 'serve', 'preview the site with its drafts, and reload on each save')
    .option('--host [address]', 'listen there, or with no address on every network (default: this machine only)')
    .option('-p, --port <number>', 'the port (default: 1990, or the next that is free)', parsePort)
    .option('--open', 'open the site in a browser')
    .action(runServe)
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text)
  throw new InvalidArgumentError('Give a whole number from 0 to 65535.')
}

async function runServe(_: unknown, invoked: Command): Promise<void> {
  const flags = optionsOf<ServeFlags>(invoked)
  const host = flags.host === true ? '0.0.0.0' : flags.host
  const [{ serve }, { DEFAULT_PORT }] = await Promise.all([
    import('../preview/serve.ts'),
    import('../preview/address.ts'),
  ])
  outliveStrayErrors()
  const { url, port } = await serve({
    root: flags.root,
    host,
    port: flags.port,
    onError: ({ problems }) => reportProblems(problems),
    onWarning: (warning) => reportWarnings([warning]),
  })

  if (flags.port === undefined && port !== DEFAULT_PORT) say(`Port ${DEFAULT_PORT} is in use, so this is on ${port}.`)
  say(`Serving at ${url} (Ctrl-C stops)`)
  if (host === '0.0.0.0' || host === '::') await listNetworkUrls(url)
  if (flags.open) await openInBrowser(url)
  await keepRunning()
}

async function listNetworkUrls(url: string): Promise<void> {
  const { networkInterfaces } = await import('node:os')
  for (const { family, internal, address } of Object.values(networkInterfaces()).flatMap((it) => it ?? [])) {
    if (family === 'IPv4' && !internal)
      say(`Anyone on the network can see it, drafts too, at ${url.replace('localhost', address)}`)
  }
}

async function openInBrowser(url: string): Promise<void> {
  const { spawn } = await import('node:child_process')
  const [program = 'xdg-open', ...args] = OPENERS[process.platform] ?? []
  const failed = (): void => say(`${program} could not open a browser. Open the address yourself.`)
  // Detached, so that Ctrl-C does not close the browser too.
  spawn(program, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', failed)
    .on('exit', (code) => code && failed())
}
