// Redirects that differ only in case from another URL, which the 404 page carries.
export default {
  files: {
    'moved.yml': ['[/moved/, /Moved/]', '[/moved/]', '[/MOVED/, /moved/, /Moved/]'],
    'templates/lost.html': ['<head></head>Lost'],
  },
  routes: `site.route('lost/404.html', {}, 'lost.html')
  for (const from of site.load('moved.yml')) site.redirect(from, 'count.json')`,
}
