import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { DomUtils, parseDocument } from 'htmlparser2'
import { makeSite, routes } from '../../support/site.ts'

export const ROUTE = "site.route('{dataId}.html', '**', 'post.html')"

export const photoSite = (files, setup = 'site.images()') =>
  makeSite({ 'routes.ts': routes(`${setup}\n${ROUTE}`), 'templates/post.html': '<%~ content %>', ...files })

/** The attributes of each tag of a name. */
export const tagsIn = (html, name = 'img') =>
  DomUtils.getElementsByTagName(name, parseDocument(html)).map((it) => it.attribs)

export const bytesAt = (site, url) => readFileSync(join(site.dest, decodeURIComponent(url)))

export const widthsIn = (srcset) => srcset.split(', ').map((it) => it.split(' ')[1])
