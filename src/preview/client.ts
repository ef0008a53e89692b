/** Where the preview's own script and socket are. They are outside the base path, which a save can change. */
export const CLIENT_PATH = '/__plainsite/client.js'
export const SOCKET_PATH = '/__plainsite/socket'
export const PANEL_ID = 'plainsite-faults'

/**
 * Runs in each tab. It knows the version of its page and of all that the page loaded, and asks for the present ones
 * after each save and on connecting. So the server keeps nothing about tabs, and a restart is like any other change.
 */
export const CLIENT = `const page = location.pathname
const shown = document.querySelector('script[data-plainsite]').dataset.plainsite
const loaded = new Map()
let socket

function connect() {
  socket = new WebSocket(location.origin.replace('http', 'ws') + '${SOCKET_PATH}')
  socket.onopen = ask
  socket.onmessage = ({ data }) => (data === 'changed' ? ask() : update(JSON.parse(data)))
  socket.onclose = () => setTimeout(connect, 500)
}

function ask() {
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify([page, ...loaded.keys()]))
}

function update({ version, resources, panel }) {
  document.getElementById('${PANEL_ID}')?.remove()
  if (panel) document.documentElement.insertAdjacentHTML('beforeend', panel)
  if (version === undefined) return

  const changed = resources.filter(({ path, version }) => (loaded.get(path) ?? version) !== version)
  for (const { path, version } of resources) loaded.set(path, version)
  const importsInline = [...document.querySelectorAll('style')].some((style) => style.textContent.includes('@import'))
  if (version !== shown || changed.some(({ isStyle }) => !isStyle || importsInline)) location.reload()
  else if (changed.length) swapStyles()
}

// All of them, since any may import the one that changed. Each stays until its successor has loaded.
function swapStyles() {
  const links = [...document.querySelectorAll('link[rel~=stylesheet]')].filter((link) => isOwn(link.href))
  if (links.length === 0) location.reload()
  for (const link of links) {
    if (link.isReplaced) continue
    const successor = link.cloneNode()
    const url = new URL(link.href)
    url.searchParams.set('plainsite', Date.now())
    successor.href = url
    successor.onload = successor.onerror = () => link.remove()
    link.isReplaced = true
    link.after(successor)
  }
}

const isOwn = (url) => url.startsWith(location.origin + '/') && !url.includes('${CLIENT_PATH}')

new PerformanceObserver((list) => {
  const count = loaded.size
  for (const { name, serverTiming } of list.getEntries()) {
    const path = isOwn(name) && new URL(name).pathname
    // Where a browser hides Server-Timing, the first answer stands for the version that was loaded.
    if (path && !loaded.has(path)) loaded.set(path, serverTiming?.find((it) => it.name === 'version')?.description)
  }
  if (loaded.size > count) ask()
}).observe({ type: 'resource', buffered: true })

connect()
`
