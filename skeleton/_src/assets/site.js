// Extras for readers who have scripts: the theme switch and the copy buttons. Every page can be read without them.
// The block keeps these names apart from those of other scripts.
{
  const words = document.currentScript.dataset
  const root = document.documentElement

  const themeSwitch = document.querySelector('button.theme')
  const systemIsDark = matchMedia('(prefers-color-scheme: dark)')
  const isDark = () => root.dataset.theme === 'dark' || (root.dataset.theme !== 'light' && systemIsDark.matches)
  const showTheme = () => themeSwitch?.setAttribute('aria-pressed', isDark())
  systemIsDark.addEventListener('change', showTheme)
  themeSwitch?.addEventListener('click', () => {
    // A reader who returns to the system's theme follows the system again.
    root.dataset.theme = isDark() !== systemIsDark.matches ? '' : isDark() ? 'light' : 'dark'
    showTheme()
    try {
      localStorage.theme = root.dataset.theme
    } catch {
      // Where storage is refused, the choice lasts for this page.
    }
  })
  showTheme()

  const languages = document.querySelector('details.language')
  addEventListener('click', ({ target }) => languages?.contains(target) || languages?.removeAttribute('open'))
  addEventListener('keydown', ({ key }) => key === 'Escape' && languages?.removeAttribute('open'))

  for (const code of navigator.clipboard ? document.querySelectorAll('.prose pre > code') : []) {
    const frame = Object.assign(document.createElement('div'), { className: 'copyable' })
    const button = Object.assign(document.createElement('button'), { type: 'button', textContent: words.copy })
    button.setAttribute('aria-live', 'polite')
    button.addEventListener('click', async () => {
      const bare = code.cloneNode(true)
      for (const number of bare.querySelectorAll('.line-number')) number.remove()
      await navigator.clipboard.writeText(bare.textContent.replace(/\n$/, ''))
      button.textContent = words.copied
      setTimeout(() => button.replaceChildren(words.copy), 2000)
    })
    code.parentElement.replaceWith(frame)
    frame.append(code.parentElement, button)
  }

  // What scrolls sideways must be within reach of the keyboard.
  const overflow = new ResizeObserver((entries) => {
    for (const { target } of entries) if (target.scrollWidth > target.clientWidth) target.tabIndex = 0
  })
  for (const wide of document.querySelectorAll('main :is(pre, table, .katex-display)')) overflow.observe(wide)
}
