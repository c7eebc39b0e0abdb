// What each information field does. Those that only describe a tune, such as R: and S:, are passed over.
import { MAX_TRACKS } from '../../limits.js';
import { readDirective } from './directives.js';
import { readKey, readProperties } from './key.js';
import { decodeEscapes } from './text.js';
import type { Tune } from './tune.js';
import { readMetre, readTempo, readUnit, usualUnit } from './values.js';
import type { Passage } from './written.js';

export function readField(tune: Tune, name: string, written: Passage, isInline: boolean): void {
  const { source } = tune;
  const indent = written.text.length - written.text.trimStart().length;
  const value = { text: written.text.trim(), offset: written.offset + indent };
  const isBody = tune.section === 'body';
  // In a header these hold for every voice, even after a V: field.
  if (!isBody && 'KLM'.includes(name)) tune.current = undefined;

  switch (name) {
    case 'K':
      tune.change(readKey(value, tune.setting.key, source));
      return isBody ? undefined : endHeader(tune);
    case 'L':
      return tune.change({ unit: readUnit(value, source) });
    case 'M':
      return tune.change({ metre: readMetre(value, tune.setting.metre, source) });
    case 'Q':
      if (isBody) return setTempo(tune, value);
      tune.tempoField = value;
      return;
    case 'P':
      if (isBody) return startPart(tune, value, isInline);
      tune.playOrder = value;
      return;
    case 'V':
      return selectVoice(tune, value);
    case 'I':
      return readDirective(tune, value);
    case 'U':
      return defineSymbol(tune, value);
    case 'm':
      return tune.macros.define(value, source);
    case 'w':
      return isBody ? tune.voice.lyrics.addVerse(value, tune.isStrict) : undefined;
    case 'W':
      return source.warn(
        'the words of W: fields belong to no notes, and were left out',
        value.offset,
      );
    case 's':
      return source.warn('the symbols of s: fields were left out', value.offset);
    default:
      return describe(tune, name, value);
  }
}

function endHeader(tune: Tune): void {
  tune.section = 'body';
  if (tune.defaults.unit === 0) tune.change({ unit: usualUnit(tune.defaults.metre) });
  if (tune.tempoField) setTempo(tune, tune.tempoField);
}

function setTempo(tune: Tune, value: Passage): void {
  const { words, qpm } = readTempo(value, tune.setting.unit, tune.source);
  const text = decodeEscapes(words).trim();
  if (qpm !== undefined) tune.change({ tempo: { qpm } });
  if (!tune.current) tune.tempoWords = text || tune.tempoWords;
  else if (text) tune.current.staff.add({ kind: 'text', text }, value.offset);
}

function startPart(tune: Tune, value: Passage, isInline: boolean): void {
  // `P:A (slowly)` starts part A, but `P:Fine` and `P:D.S.` are only words.
  const part = /^[A-Z](?!\.?[A-Za-z])/.exec(value.text)?.[0];
  if (part) {
    // A part that follows the last voice of the one before starts again with the first.
    if (tune.playOrder && !isInline && tune.hasMusicSinceVoice && !tune.parts.has(part))
      tune.select(tune.firstId, value.offset);
    tune.part = part;
    tune.parts.add(part);
  }
  addMarker(tune, value);
}

function addMarker(tune: Tune, { text }: Passage): void {
  if (text) tune.markers.push({ kind: 'marker', text: decodeEscapes(text) });
}

function selectVoice(tune: Tune, { text, offset }: Passage): void {
  const id = /^\S*/.exec(text)![0];
  if (!id) return tune.source.warn('a V: field names no voice, and was left out', offset);
  const { change, name } = readProperties({ text: text.slice(id.length), offset }, tune.source);
  if (id === '*') {
    tune.defaults = { ...tune.defaults, ...change };
    return;
  }
  const voice = tune.select(id, offset);
  if (Object.keys(change).length > 0) voice.change(change);
  if (name)
    voice.name = decodeEscapes(name.replace(/\\[\\n]/g, (it) => (it[1] === 'n' ? ' ' : it)));
}

function defineSymbol(tune: Tune, { text, offset }: Passage): void {
  const [, symbol, meaning] = /^([~H-Wh-w])\s*=\s*(.{1,200})$/.exec(text) ?? [];
  if (symbol) tune.symbols.set(symbol, meaning!);
  else tune.source.warn('a U: field is not of the form T = !trill!, and was left out', offset);
}

function describe(tune: Tune, name: string, value: Passage): void {
  if (name === 'T' && tune.section === 'body') return addMarker(tune, value);
  const metadata = tune.section === 'file' ? tune.fileMetadata : tune.metadata;
  const text = 'TCBZ'.includes(name) && decodeEscapes(value.text);
  if (!text) return;
  if (name === 'T') metadata.title ??= text;
  else if (name === 'B') metadata.collection ??= text;
  else if (name === 'Z') {
    if (text.startsWith('abc-copyright')) readDirective(tune, value);
  } else if ((metadata.creators ??= []).length < MAX_TRACKS) metadata.creators.push(text);
}
