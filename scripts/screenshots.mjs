// Takes the pictures of the starters in docs/screenshots: a desktop in the light theme, and a phone in the dark.
// Usage: CHROMIUM=/usr/bin/chromium node scripts/screenshots.mjs
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { chromium } from 'playwright-core'
import sharp from 'sharp'
import { build, init } from '../dist/index.js'

const [HEIGHT, GAP] = [780, 24]
const DESKTOP = { viewport: { width: 1240, height: HEIGHT }, colorScheme: 'light' }
const PHONE = { viewport: { width: 375, height: HEIGHT }, colorScheme: 'dark', isMobile: true, hasTouch: true }
const PAGES = { blog: ['', 'welcome'], docs: ['guides/writing', 'guides/writing', '.open-sidebar'] }

const work = mkdtempSync(join(tmpdir(), 'plainsite-'))
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM })

async function picture(device, folder, button) {
  const page = await browser.newPage(device)
  await page.goto(pathToFileURL(join(folder, 'index.html')).href)
  if (button) await page.click(button)
  return page.screenshot()
}

try {
  for (const [starter, [wide, narrow, button]] of Object.entries(PAGES)) {
    const root = join(work, starter)
    await init({ root, starter })
    await build({ root, local: true })
    const left = DESKTOP.viewport.width + 2 * GAP
    const size = { width: left + PHONE.viewport.width + GAP, height: HEIGHT + 2 * GAP }
    await sharp({ create: { ...size, channels: 3, background: '#d5d7dd' } })
      .composite([
        { input: await picture(DESKTOP, join(root, 'public', wide)), top: GAP, left: GAP },
        { input: await picture(PHONE, join(root, 'public', narrow), button), top: GAP, left },
      ])
      .webp({ quality: 80, effort: 6 })
      .toFile(fileURLToPath(new URL(`../docs/screenshots/${starter}.webp`, import.meta.url)))
  }
} finally {
  await browser.close()
  rmSync(work, { recursive: true, force: true })
}
