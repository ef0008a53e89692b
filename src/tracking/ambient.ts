const AMBIENT: [RegExp, string][] = [
  [
    /\bDate\s*\.\s*now\b|\bnew\s+Date\b(?!\s*\(\s*[^\s).])|\.format(ToParts)?\s*\(\s*\)|(?<!new\s+|[.\w])Date\s*\(|(?<![.\w])(performance|Temporal)\s*\./,
    'the clock',
  ],
  [/\bMath\s*(\.\s*random\b|\[)|\}\s*=\s*Math\b/, 'Math.random'],
  [/(?<![.\w$])process\s*(\??\.|\[)|=\s*process\b/, 'process'],
  [/(?<![.\w$])(crypto|globalThis)\s*[.[]|(?<![.\w$])(fetch|require|eval)\s*\(/, 'something outside the site'],
]

/** What a piece of JavaScript mentions that can change with no source changing, such as "the clock". */
export function ambientMention(code: string): string | undefined {
  return AMBIENT.find(([pattern]) => pattern.test(code))?.[1]
}

/** Whether a piece of JavaScript may use the machine's time zone or language. */
export function mentionsLocale(code: string): boolean {
  return /\b(Date|Intl|toLocale\w+|localeCompare|toDateString|get(FullYear|Month|Date|Day|Hours))\b/.test(code)
}
