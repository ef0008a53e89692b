title: Guides
order: 1
