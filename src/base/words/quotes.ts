/** The marks of a quotation and of one inside it, with the languages that use them. Any other uses the English. */
const MARKS: Record<string, string> = {
  '“{text}” ‘{text}’': 'en pt-br zh',
  '„{text}“ ‚{text}‘': 'cs de et is sk sl',
  '«{text}» “{text}”': 'ca el es it pt-pt',
  '«{text}» „{text}“': 'be ru uk',
  '«{text}» ‹{text}›': 'ar de-ch fa fr-ch',
  '«{text}» ‘{text}’': 'nb nn no',
  '«\u00a0{text}\u00a0» “{text}”': 'fr',
  '„{text}” «{text}»': 'pl ro',
  '„{text}” »{text}«': 'hu',
  '»{text}« ›{text}‹': 'da',
  '”{text}” ’{text}’': 'fi he sv',
  '「{text}」 『{text}』': 'ja zh-hant',
}

export const QUOTES = new Map(
  Object.entries(MARKS).flatMap(([marks, codes]) => codes.split(' ').map((code) => [code, marks.split(' ')] as const)),
)
