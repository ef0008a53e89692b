// Components that come, go and change. They read the site and call its code.
export default {
  files: {
    'templates/components/card.html': [
      '<section><%= title %> <%~ body %></section>',
      '<p><%= item.title %> <%= site.tags.length %></p><%~ body %><%= item.toc.length %>',
      '<%= nextCard() %><%= rawBody %><img src="pic.png">',
      null,
    ],
    'templates/components/note.html': [null, '<aside><%~ body %><%= site.config.name %></aside>'],
    'templates/components/ui/word.md': [null, '*<%= args[0] %>*\n\n:::tip\nInner.\n:::'],
    'extensions/components.ts': [
      `export default function (site) {
        let cards = 0
        site.helpers({ nextCard: () => ++cards })
      }`,
    ],
  },
  bodies: [
    'Lead {{< ui/word one >}}.\n\n:::card{title="Card"}\n## Inside\n\n> [!INFO]\n> Deep.\n:::',
    '{{< card >}}\nFirst.\n\n<!--more-->\n\nRest.\n{{< /card >}}\n\n{{< figure src="../a/pic.png" >}}',
    'First "one".\n\n> [!note] Title\n> Second part.\n\n:::card\nLeft open.',
  ],
}
