// Globals that the site's code or an earlier page sets from data, and templates that reach them.
export default {
  files: {
    'extensions/globals.ts': [
      `export default function (site) {
        delete globalThis.historyNote
        globalThis.historyName = site.config.name
        if (site.config.motto) globalThis.historyMotto = site.config.motto
        else delete globalThis.historyMotto
        for (const name of ['writes.txt', 'reads.txt', 'reads.json']) site.route('globals/' + name, {}, 'globals/' + name)
      }`,
    ],
    'templates/globals/writes.txt': ['nothing', '<% globalThis.historyNote = site.tags.length %>'],
    'templates/globals/reads.txt': ['<%= historyMotto %>', '<%= historyNote %>', '<%= historyName %>'],
    'templates/globals/reads.json.ts': [
      'export default () => [historyName]',
      'export default () => [typeof historyMotto, typeof historyNote]',
    ],
  },
}
