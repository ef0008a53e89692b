// JSX templates, and a schema whose output depends on a data file and on which posts it is given.
const SCHEMA = `export default ({ stars, loud }) => ({ '~standard': { validate: (post) => ({ value: {
  stars: post.stars ?? stars,
  seen: post.seenOn && new Date(post.seenOn),
  set: new Set([post.stars]),
  ...(loud && { title: post.title?.toUpperCase() }),
} }) } })`

export default {
  files: {
    'typed/schema.ts': [SCHEMA],
    'typed/choices.yml': ['stars: 3', 'stars: 4', 'stars: 3\nloud: true', 'stars: 3\nonlyTagged: true'],
    'typed/stars.tsx': [
      'export default ({ stars }) => <b>{stars}</b>',
      'export default ({ title, meta }) => <i title={title}>{meta.stars}</i>',
      'let count = 0\nexport default () => <u>{++count}</u>',
    ],
    'templates/typed/page.tsx': ["export const layout = 'frame'", ''].map(
      (layout) => `import Stars from '../../typed/stars'\n${layout}
        export default (props) => <>
          <Stars {...props} />{props.seen}{props.dayOf(props.seen)}{props.include('typed/part', { id: props.slug })}
        </>`,
    ),
    'templates/typed/frame.jsx': [
      'export default ({ children }) => <html>{children}</html>',
      'export default ({ body, site }) => <main>{body}{site.data.allPosts.where("stars", 3).length}</main>',
    ],
    'templates/typed/part.html': [null, '<%= id %><%= stars %>'],
    'templates/typed/part.tsx': [
      'export default ({ id }) => <hr id={id} />',
      'export default ({ excerpt }) => excerpt',
    ],
    'templates/typed/sets.txt': ['<%= site.data.allPosts.map((post) => [...(post.set ?? [])]) %>'],
  },
  fields: { stars: [3, 5, undefined], seen_on: ['2020-01-01T23:00:00-05:00', '2020-01-02T04:00:00Z', undefined] },
  routes: [
    "const choices = site.load('typed/choices.yml')",
    "const { default: schemaFor } = await import('./typed/schema')",
    'site.data.allPosts.filter((post) => !choices.onlyTagged || post.tags.length > 1).schema(schemaFor(choices))',
    'site.helpers({ dayOf: (date) => date?.getDate() })',
    "site.route('typed/{dataId}.html', site.data.allPosts.take(3), 'typed/page')",
    "site.route('typed/sets.txt', {}, 'typed/sets.txt')",
  ],
}
