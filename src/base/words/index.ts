import { ar } from './ar.ts'
import { de } from './de.ts'
import { en, type Words } from './en.ts'
import { es } from './es.ts'
import { fr } from './fr.ts'
import { ja } from './ja.ts'
import { pt } from './pt.ts'
import { ru } from './ru.ts'
import { zh } from './zh.ts'
import { zhHant } from './zh-hant.ts'

/** The words that plainsite itself prints, by language. A model translated them from the English. */
export const OWN_WORDS: Record<string, Words> = { ar, de, en, es, fr, ja, pt, ru, zh, 'zh-hant': zhHant }
