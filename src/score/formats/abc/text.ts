// The escapes of ABC's text strings.

/** The character after a backslash, the name in an HTML entity, and the combining mark. */
const ACCENTS = [
  ['`', 'grave', '\u0300'],
  ["'", 'acute', '\u0301'],
  ['^', 'circ', '\u0302'],
  ['~', 'tilde', '\u0303'],
  ['u', 'breve', '\u0306'],
  ['"', 'uml', '\u0308'],
  ['o', 'ring', '\u030a'],
  ['H', 'dblac', '\u030b'],
  ['v', 'caron', '\u030c'],
  ['c', 'cedil', '\u0327'],
  [',', 'cedil', '\u0327'],
  [';', 'ogon', '\u0328'],
] as const;

// prettier-ignore
const MNEMONICS = new Map(Object.entries({
  ss: 'ß', AE: 'Æ', ae: 'æ', OE: 'Œ', oe: 'œ', AA: 'Å', aa: 'å', '/O': 'Ø', '/o': 'ø',
  '/L': 'Ł', '/l': 'ł', DH: 'Ð', dh: 'ð', TH: 'Þ', th: 'þ',
}));
// prettier-ignore
const ENTITIES = new Map(Object.entries({
  amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0', copy: '©', szlig: 'ß',
  AElig: 'Æ', aelig: 'æ', OElig: 'Œ', oelig: 'œ', Oslash: 'Ø', oslash: 'ø',
  ETH: 'Ð', eth: 'ð', THORN: 'Þ', thorn: 'þ',
}));

const ESCAPE =
  /\\(?:U([\da-fA-F]{8})|u([\da-fA-F]{4})|([0-3][0-7]{2})|([^\\])([A-Za-z])|.)|&(#?\w{1,8});/gs;
/** Those that stand for themselves after a backslash. */
const LITERALS = '\\%&"-$';

export function decodeEscapes(text: string): string {
  if (!/[\\&]/.test(text)) return text;
  return text.replace(ESCAPE, (all: string, ...groups: (string | undefined)[]) => {
    const [long, short, octal, sign, letter, entity] = groups;
    if (entity) return decodeEntity(entity) ?? all;
    if (octal) return String.fromCharCode(parseInt(octal, 8));
    if (long ?? short) return characterOf(parseInt((long ?? short)!, 16)) ?? all;
    const accented = letter && (MNEMONICS.get(sign + letter) ?? accent(letter, sign!));
    return accented ?? (LITERALS.includes(all[1]!) ? all.slice(1) : all);
  });
}

function decodeEntity(name: string): string | undefined {
  if (name[0] === '#') return characterOf(Number(name.replace('#', '0')));
  return ENTITIES.get(name) ?? (name.length > 2 ? accent(name[0]!, name.slice(1)) : undefined);
}

const characterOf = (code: number) =>
  Number.isInteger(code) && code <= 0x10ffff ? String.fromCodePoint(code) : undefined;

function accent(letter: string, name: string): string | undefined {
  const mark = ACCENTS.find(([sign, entity]) => name === sign || name === entity)?.[2];
  const composed = mark && (letter + mark).normalize();
  return composed?.length === 1 ? composed : undefined;
}

/** Up to the first `%` that no backslash protects. */
export function withoutComment(text: string): string {
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '%') return text.slice(0, at);
    if (text[at] === '\\') at++;
  }
  return text;
}
