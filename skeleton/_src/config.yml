# Where the site is published. A path is fine: https://example.com/blog/
url: https://example.com/
name: My site
description: Essays, notes and code.
author: Your Name
language: en

# Dates without an offset are in this time zone, such as Europe/Paris.
timezone: UTC

# Curl quotes and set dashes in Markdown.
smart_punctuation: true

# Your Disqus short name, to have comments under posts.
disqus_id:
