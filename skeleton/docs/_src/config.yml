# Where the site is published. A path is fine: https://example.com/docs/
url: https://example.com/
name: My project
description: Guides and reference for my project.

# Where the folder _src/data can be edited. Remove this, and pages have no "Edit this page" link.
edit_url: https://github.com/your-name/your-project/edit/main/_src/data/

# The links at the top of each page.
menu:
  - { name: GitHub, url: https://github.com/your-name/your-project }

# "plainsite newpost" gives a new page no date.
dated: false

# Curl quotes and set dashes in Markdown.
smart_punctuation: true
