// Every name that was ever released. These lists only grow.
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CLI, PROJECT, post, printed, run, siteAt, tempFolder, writeFiles } from '../support/site.ts'

const words = (text) => text.split(/\s+/)

const EXPORTS = {
  'index.js': `SiteError UsageError build check clean commandEngine createHandler diff importSite init jinjaEngine liquidEngine
    newpost pandoc publish render routes serve tilt trash verify checkOptions escapeHtml escapeXml
    raw Fragment createElement`,
  'jsx-runtime.js': 'Fragment createElement jsx jsxDEV jsxs',
  'queue.js': 'buildOnWorkers push startWorker',
}

const TYPES = {
  'index.d.ts': `Archive ArchiveMonth ArchivePeriod ArchiveYear BuildOptions BuildResult Category CheckOptions CheckProblem
    CheckResult CheckedPattern CleanOptions CleanResult CommandEngineOptions Config ControlledPage Controller Engine
    EngineContext EngineFile FeedOptions Fields Handler HandlerOptions Hook ImportOptions ImportResult ImportedFile
    InitOptions InitResult ItemOf JinjaEngineOptions Linkable LiquidEngineOptions LiquidTagCall ListedRoute
    MarkdownOptions MountOptions NewPostOptions Pager PathPattern Post PostGroup PostList Preview Problem PublishOptions
    QueryResult RedirectsOptions RenderOptions Route RoutedPage ServeOptions Site SiteDate SiteOptions SitemapOptions Tag
    Template TemplateEngineOptions TocEntry TrashOptions TrashResult UrlPattern VerifyOptions VerifyResult
    Alternate Language LanguageSettings LanguagesOptions WordValues
    DiffOptions DiffResult UrlChange
    FinishedBuild SearchOptions Outline OutlineEntry ComponentProps Html PageProps PostOf StandardSchema TemplateNames
    Fact FactOptions ImageFormat ImageOptions ImagesOptions Rewrite SizedImage
    Fence MarkdownFeatures MathOptions
    Derive Derived DeriveOptions Place ProblemCode PureOptions Recipes SiteFile SourceFile Transform`,
  'queue/index.d.ts': 'BuildOnWorkersOptions BuildOnWorkersResult JobReport PushOptions RunningWorker WorkerOptions',
}

const FLAGS = {
  init: '--starter --override -r --root -v --version',
  newpost: '--draft',
  publish: '--root',
  trash: '--restore',
  build: '--drafts --future --all --local --dest --only --explain --dry-run --verify -w --watch --redis --queue --json',
  routes: '--drafts --future --json',
  clean: '--dest -y --yes',
  serve: '--host -p --port --open',
  check: '--drafts --future --json',
  diff: '--drafts --future --fail-on-lost --text --json',
  import: '--from',
  worker: '--drafts --future --redis --queue --local --dest',
}

/** What a template can name, by the expression that it is a member of. */
const TEMPLATE_NAMES = {
  it: `site item include block render params markdown smarty xmlschema escapeXml slugify fileDigest linkTo stylesheetTag
    javascriptTag capture output t formatDate langAttributes hreflangTags languageLinks languageSwitcher`,
  site: `config data pages params tags tag archive latestUpdate search afterBuild route mount afterRoutes routes warn
    feed sitemap redirect
    redirects helpers markdown engine urlFor absoluteUrl asset currentUrl now env load
    images image fact rewrite fileAt
    math fence highlighter
    languages lang alternates t
    file files derive transform placeOf`,
  "site.data.get('a/b')": `title heading slug dataId source date updated lastModified category parent parents tags flags
    libs content raw excerpt summary toc readingTime url prevPost nextPost meta outlinePath teaser file files`,
  "site.data.get('a/')":
    'name displayName title dataId meta posts allPosts subs parent parents index url outline get find',
  'site.data.allPosts': `length at map forEach find filter slice take reverse sortBy groupBy where matching tagged
    paginate schema`,
  'site.data.allPosts.paginate(1)[1]': 'posts slug number pages totalPosts prevPage nextPage category',
  'site.tags[0]': 'name slug posts',
  'site.archive.years[0]': 'year date posts months',
  'site.now': 'year month day format toISOString valueOf',
}

test.for(Object.entries(EXPORTS))('%s has every released export', async ([file, names]) => {
  expect(Object.keys(await import(join(PROJECT, 'dist', file)))).toEqual(expect.arrayContaining(words(names)))
})

test('every released type is exported', async () => {
  const { root } = siteAt(tempFolder())
  const imports = Object.entries(TYPES).map(
    ([file, names]) => `export type { ${words(names)} } from ${JSON.stringify(join(PROJECT, 'dist', 'types', file))}`,
  )
  writeFiles(root, { 'all.d.ts': imports.join('\n') })
  const types = ['--types', 'node', '--typeRoots', join(PROJECT, 'node_modules', '@types')]
  const args = [join(PROJECT, 'node_modules/typescript/bin/tsc'), '--noEmit', '--module', 'preserve', ...types]
  expect(await run(process.execPath, [...args, 'all.d.ts'], { cwd: root })).toMatchObject({ code: 0, stdout: '' })
})

test.for(Object.entries(FLAGS))('%s has every released flag', async ([command, flags]) => {
  const { stdout } = await run(process.execPath, [CLI, command, '--help'])
  expect(stdout).toContain(`Usage: plainsite ${command}`)
  expect(stdout.match(/(?<= )--?[a-z-]+/g)).toEqual(expect.arrayContaining(words(flags)))
})

test('templates have every released name', async () => {
  const lines = Object.entries(TEMPLATE_NAMES).flatMap(([owner, names]) =>
    words(names).map((name) => `<% if (${owner}.${name} === undefined) { %>${name} <% } %>`),
  )
  const files = {
    'data/a/index.md': post({ date: '2020-01-01' }),
    'data/a/b.md': post({ date: '2020-01-02', updated: '2020-02-02', tags: 'x' }),
    'data/a/c.md': post({ date: '2020-01-03' }),
  }
  expect(
    await printed(`Absent: ${lines.join('')}<% if (site.unheardOf === undefined) { %>only this<% } %>`, files),
  ).toBe('Absent: only this')
})
