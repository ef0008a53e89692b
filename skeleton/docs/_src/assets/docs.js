// Extras for readers who have scripts: the sidebar keeps its place, and the contents follow the reader.
{
  const sidebar = document.getElementById('Sidebar')
  const showPlace = () => {
    const link = sidebar.querySelector('[aria-current]')
    if (link && link.offsetTop + link.offsetHeight > sidebar.clientHeight)
      sidebar.scrollTop = link.offsetTop - sidebar.clientHeight / 2
  }
  sidebar.addEventListener('toggle', showPlace)
  showPlace()
  matchMedia('(min-width: 52em)').addEventListener('change', () => sidebar.togglePopover(false))

  const sections = [...document.querySelectorAll('.beside a')]
    .map((link) => ({ link, heading: document.getElementById(decodeURIComponent(link.hash.slice(1))) }))
    .filter(({ heading }) => heading)
  const markSection = () => {
    // At the end of the page, the last headings cannot rise any further.
    const isAtEnd = scrollY > 0 && scrollY + innerHeight > document.documentElement.scrollHeight - 2
    const line = isAtEnd ? innerHeight : 140
    const shown = sections.filter(({ heading }) => heading.offsetParent)
    const current = shown.findLast(({ heading }) => heading.getBoundingClientRect().top < line) ?? shown[0]
    for (const { link } of sections) link.ariaCurrent = link === current?.link ? 'location' : null
  }
  addEventListener('scroll', markSection, { passive: true })
  markSection()
}
