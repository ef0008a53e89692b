title: Reference
order: 2
