import { codeOf, fault, messageOf, type SiteError } from '../base/errors.ts'
import { realPath } from '../base/files.ts'
import { type GitOptions, git } from '../sources/git.ts'

/** Left to itself, git may refresh the index or start a daemon while it only reads. */
const READ_ONLY = ['--no-optional-locks', '-c', 'core.fsmonitor=false', '-c', 'core.splitIndex=false']

/** A git repository, which is only ever read. */
export class Repository {
  /** The top of its work tree. */
  readonly top: string
  readonly #flags: string[]

  /** `gitFolder` is for a submodule that has no work tree any more. */
  constructor(top: string, gitFolder?: string) {
    this.top = top
    this.#flags = gitFolder ? [...READ_ONLY, '--git-dir', gitFolder, '--work-tree', top] : READ_ONLY
  }

  static async holding(root: string): Promise<Repository> {
    const top = await git(root, ['rev-parse', '--show-toplevel']).catch((error) => {
      if (codeOf(error) === 'ENOENT') throw fault('Comparing needs git, which is not installed.', 'Install it.')
      if (!/not a git repository/i.test(messageOf(error))) throw refusal(error)
      throw fault('This site is not in a git repository.', 'Run "git init", and commit it.')
    })
    return new Repository(realPath(top.replace(/\n$/, '')))
  }

  run(args: string[], options?: GitOptions): Promise<string> {
    return git(this.top, [...this.#flags, ...args], options).catch((error) => {
      throw refusal(error)
    })
  }

  /** The entries that a command prints with `-z`. */
  async list(command: string, ...args: string[]): Promise<string[]> {
    return (await this.run([command, '-z', ...args])).split('\0').filter(Boolean)
  }

  async find(revision: string): Promise<string | undefined> {
    const idOf = async (name: string): Promise<string> =>
      (await this.run(['rev-parse', '--verify', '--quiet', '--end-of-options', name])).trim()
    try {
      // In two steps, since the suffix would be part of the pattern in `:/a message`.
      const id = await idOf(revision)
      return id.startsWith('^') ? undefined : await idOf(`${id}^{commit}`)
    } catch {
      return undefined
    }
  }

  /** The id of a commit, or a fault that says why there is none. */
  async commitOf(revision: string): Promise<string> {
    const commit = await this.find(revision)
    if (commit) return commit
    if (!(await this.find('HEAD'))) throw fault('This repository has no commit yet.', 'Commit the site first.')
    if ((await this.run(['rev-parse', '--is-shallow-repository'])).startsWith('true')) {
      throw fault(
        `The revision "${revision}" is not in this clone, which is shallow.`,
        'Fetch it, or run "git fetch --unshallow". In GitHub Actions, give the checkout step "fetch-depth: 0".',
      )
    }
    throw fault(
      `There is no revision "${revision}" in this repository.`,
      'Name one commit, branch or tag, such as HEAD~1 or origin/main. A branch may need "git fetch" first.',
    )
  }
}

const refusal = (error: unknown): SiteError =>
  fault(`Git failed: ${(error as { stderr?: string }).stderr?.trim() || messageOf(error)}`)
