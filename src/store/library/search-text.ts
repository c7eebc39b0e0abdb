// Text as the full-text index sees it. Splitting is done here and not by SQLite, whose tokenizers fold
// too little, and take a sentence of Japanese for one word. A token holds only letters, digits and
// marks, so nothing that a user types can be an operator. A change here needs the index to be rebuilt.

/** Scripts that have no spaces between words, or whose words are searched by their parts. */
const UNSPACED =
  '\\p{scx=Han}\\p{scx=Hiragana}\\p{scx=Katakana}\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}';
const LETTER = '[\\p{L}\\p{N}\\p{M}]';
const PARTS = new RegExp(
  `((?:(?=${LETTER})[${UNSPACED}])+)|((?:(?![${UNSPACED}])${LETTER})+)|\\S`,
  'gu',
);
/** The accents of Latin, Greek and Cyrillic, the vowel points of Hebrew and Arabic, and emoji's selectors. */
const ACCENTS = /[\u0300-\u036f]|[\u0591-\u05bd]|[\u064b-\u065f]|[\ufe00-\ufe0f]/gu;
/** Letters that Unicode does not take apart. */
const PLAIN: Record<string, string> = {
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
  ß: 'ss',
  ς: 'σ',
};
const KATAKANA_TO_HIRAGANA = 0x60;

/** The same for texts that differ only in case, accents, width or the kind of kana. */
export function fold(text: string): string {
  return text
    .normalize('NFKD')
    .toUpperCase()
    .toLowerCase()
    .replace(ACCENTS, '')
    .replace(/[øłđðħæœþßς]/g, (letter) => PLAIN[letter]!)
    .replace(/[ァ-ヶ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - KATAKANA_TO_HIRAGANA))
    .normalize('NFC')
    .trim();
}

/** Each character with the next, and the last alone. */
const pairsOf = (run: string) => Array.from(run).map((first, i, all) => first + (all[i + 1] ?? ''));

/** A symbol, behind a character that folding has removed from every word. */
const symbolToken = (symbol: string) =>
  `\u0300${symbol.codePointAt(0)!.toString(16).padStart(6, '0')}`;

/** The tokens of a title or a name, with spaces between. */
export function tokensOf(text: string): string {
  const folded = fold(text);
  const tokens = Array.from(folded.matchAll(PARTS)).flatMap(([part, run, word]) =>
    run ? pairsOf(run) : (word ?? symbolToken(part)),
  );
  // "Don't" and "AC/DC" are also found as "dont" and "acdc".
  const joined = (
    folded.match(/(?<![\p{L}\p{N}])[\p{L}\p{N}]+(?:['’./-][\p{L}\p{N}]+)+/gu) ?? []
  ).map((word) => word.replace(/['’./-]/g, ''));
  return [...tokens, ...joined].join(' ');
}

/**
 * An FTS5 query for texts that have a word starting with each of the query's, or undefined if it is blank.
 * Symbols count only in a query that has nothing else.
 */
export function matchOf(query: string): string | undefined {
  const [terms, symbols] = [new Set<string>(), new Set<string>()];
  for (const [part, run, word] of fold(query).matchAll(PARTS)) {
    const pairs = run ? pairsOf(run).slice(0, -1) : [];
    if (pairs.length > 0) terms.add(`"${pairs.join(' ')}"`);
    else if (run || word) terms.add(`"${part}"*`);
    else symbols.add(`"${symbolToken(part)}"`);
  }
  return [...(terms.size > 0 ? terms : symbols)].join(' AND ') || undefined;
}
