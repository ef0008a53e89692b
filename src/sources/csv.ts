import { fault, messageOf } from '../base/errors.ts'
import { lazyPackage } from '../base/lazy.ts'

const csv = lazyPackage<typeof import('csv-parse/sync')>('csv-parse/sync')

const SEPARATORS = [',', ';', '\t', '|']

type Row = { record: string[]; info: { lines: number } }

/** Rows as objects of text, keyed by the header. Spreadsheets separate with commas, semicolons or tabs. */
export function parseCsv(text: string, file: string): Record<string, string>[] {
  const [header, ...rows] = readRows(text, file)
  if (!header) return []
  const names = header.record
  const twin = names.toSorted().find((name, at, sorted) => name && name === sorted[at + 1])
  if (twin) throw fault(`The column "${twin}" appears twice.`, 'Rename one.', { file, line: header.info.lines })

  return rows.map(({ record, info }) => {
    // The first column may go unnamed: that is how row numbers are exported.
    const stray = record.findIndex((value, column) => value && column > 0 && !names[column])
    if (stray >= 0 || record.length <= names.findLastIndex(Boolean)) {
      throw fault(
        `This row does not have the columns that the header on line ${header.info.lines} names.`,
        'Start with the header, give every row its columns, and quote a value that holds the separator.',
        { file, line: info.lines },
      )
    }
    return Object.fromEntries(names.flatMap((name, column) => (name ? [[name, record[column] ?? '']] : [])))
  })
}

function readRows(text: string, file: string): Row[] {
  const [hint, declared] = /^"?sep=(.)"?\n/.exec(text) ?? []
  try {
    return csv().parse(text, {
      delimiter: declared ?? separatorOf(text),
      from_line: hint ? 2 : 1,
      info: true,
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
    }) as unknown as Row[]
  } catch (error) {
    throw fault(
      `This is not valid CSV: ${messageOf(error).slice(0, 200)}.`,
      'Put a value that holds a quote in quotes, and double each quote within it.',
      { file, line: (error as { lines?: number }).lines },
    )
  }
}

/** The separator that the header has most of. With none there, one that later lines have reveals a title row. */
function separatorOf(text: string): string {
  const [header = '', ...later] = text
    .slice(0, 20_000)
    .replace(/"[^"]*"/g, 'x')
    .split('\n')
    .filter((line) => line.trim())
  const count = (separator: string): number => header.split(separator).length - 1
  const [commonest = ','] = SEPARATORS.toSorted((a, b) => count(b) - count(a))
  if (count(commonest) > 0 || later.length < 2) return commonest
  return SEPARATORS.find((separator) => later.slice(-3, -1).every((line) => line.includes(separator))) ?? ','
}
