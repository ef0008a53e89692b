# Where the site is published. A path is fine: https://example.com/blog/
url: https://example.com/
name: My site
author: Your Name

# The heading of the home page, and the line under it.
headline: Hello, and welcome
description: Essays, notes and code, written in plain files.

# The links at the top of each page. Without a menu, they lead to the archive and the About page.
# menu:
#   - { name: Essays, url: /categories/essays/ }

# Dates without an offset are in this time zone, such as Europe/Paris.
timezone: UTC

# Curl quotes and set dashes in Markdown.
smart_punctuation: true

# Your Disqus short name, to have comments under posts.
disqus_id:
