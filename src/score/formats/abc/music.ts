// Reads a line of music, a symbol at a time.
import { quote } from '../../../errors.js';
import { addQuoted, decorate, decorateWithSymbol, isDecoration } from './decorations.js';
import { readField } from './fields.js';
import { MAX_PASS, numberOf, pastLimit } from './limits.js';
import { addBarLine, addBarRests, NoteReader } from './notes.js';
import type { Tune } from './tune.js';
import type { Passage } from './written.js';

type Read = (line: MusicLine, match: RegExpExecArray, offset: number) => void;

const LENGTH = String.raw`(\d*(?:/\d*){0,24})`;
const PASSES = String.raw`(\d+(?:[,-]\d+){0,${MAX_PASS}})`;
const nothing: Read = () => {};

/** The characters that each symbol can start with, its pattern, and what it does. The first that fits is taken. */
const SYMBOLS: [starts: string, pattern: string, read: Read][] = [
  [' \t\u00a0`$)', '.', nothing],

  [
    'ABCDEFGabcdefg^_=',
    String.raw`(?:(\^\^?|__?|=(?![\d/]))([\d/]{0,9}))?([A-Ga-g])([,']*)${LENGTH}`,
    ({ notes }, match, offset) => notes.addNote(match, offset),
  ],
  ['zx', `.${LENGTH}`, ({ notes }, [, length], offset) => notes.addRest(length!, offset)],
  ['ZX', String.raw`.(\d*)`, ({ tune }, [, count], offset) => addBarRests(tune, count!, offset)],
  ['y', `.${LENGTH}`, nothing],
  ['-', '.', ({ notes }, _, offset) => notes.tie(offset)],
  ['<>', '<{1,8}|>{1,8}', ({ notes }, [signs], offset) => notes.breakRhythm(signs, offset)],
  ['|:[', String.raw`(::|:*\[?\|)((?:\[\||[|:\]]){0,16})${PASSES}?`, readBarLine],
  ['[', String.raw`.${PASSES}`, (line, [, passes], offset) => readEnding(line, passes!, offset)],
  ['[', String.raw`.([A-Za-z]):(?!\|)([^\]]*)(\]?)`, readInlineField],
  ['[', '.', ({ notes }, _, offset) => notes.openChord(offset)],
  [']', `.${LENGTH}`, ({ notes }, [, length], offset) => notes.closeChord(length!, offset)],
  ['{', './?', ({ notes }, _, offset) => notes.openGraces(offset)],
  ['}', '.', ({ notes }) => notes.closeGraces()],
  ['(', String.raw`.(\d+(?::\d*){0,2})`, readTuplet],
  ['(', '.&', ({ tune }) => tune.voice.staff.openOverlays()],
  ['(', ".[,']?", nothing],
  ['&', String.raw`.\)`, ({ tune }) => tune.voice.staff.closeOverlays()],
  ['&', '&+', readOverlay],
  ['"', '.', readQuoted],
  ['!', '.(?:([^!]+)!)?', readBangs],
  ['+', String.raw`.([^+|]*)\+`, readPluses],
  ['.', '.', nothing],
  [
    '~HIJKLMNOPQRSTUVWhijklmnopqrstuvw',
    '.',
    ({ tune }, [it], at) => decorateWithSymbol(tune, it, at),
  ],
  ['\\', '.', (line) => (line.isContinued = true)],
  // The standard reserves these, and asks that they are passed over.
  ['#*;?@', '.', nothing],
];

const BY_START = new Map<string, { pattern: RegExp; read: Read }[]>();
for (const [starts, text, read] of SYMBOLS) {
  const symbol = { pattern: new RegExp(text, 'ys'), read };
  for (const start of starts) BY_START.set(start, [...(BY_START.get(start) ?? []), symbol]);
}

class MusicLine {
  readonly tune: Tune;
  readonly notes: NoteReader;
  isContinued = false;
  /** Where the next symbol starts, in the text that is being read. */
  at = 0;

  constructor(tune: Tune) {
    this.tune = tune;
    this.notes = new NoteReader(tune);
  }

  /** All of a macro's replacement has the place of its target, and holds no further macros. */
  read({ text, offset }: Passage, isMacro: boolean): void {
    for (this.at = 0; this.at < text.length;) {
      const start = this.at;
      const place = isMacro ? offset : offset + start;
      const macro = isMacro ? undefined : this.tune.macros.expand(text, start);
      if (macro) {
        this.tune.budget.spend(macro.music.length, place);
        this.read({ text: macro.music, offset: place }, true);
        this.at = start + macro.length;
      } else this.#readSymbol(text, place);
    }
  }

  #readSymbol(text: string, offset: number): void {
    for (const { pattern, read } of BY_START.get(text[this.at]!) ?? []) {
      pattern.lastIndex = this.at;
      const match = pattern.exec(text);
      if (!match) continue;
      this.at = pattern.lastIndex;
      return read(this, match, offset);
    }
    const character = String.fromCodePoint(text.codePointAt(this.at)!);
    this.at += character.length;
    const shown = character > '~' ? 'a character outside ASCII' : quote(character);
    this.tune.source.warn(`${shown} has no meaning where it stands, and was left out`, offset);
  }
}

export function readMusic(tune: Tune, passage: Passage): void {
  const line = new MusicLine(tune);
  line.read(passage, false);
  line.notes.closeAll();
  if (line.isContinued) return;
  tune.current?.staff.endLine();
  tune.line++;
}

function readBarLine(
  line: MusicLine,
  [, first, rest, passes]: RegExpExecArray,
  offset: number,
): void {
  const signs = first! + rest!;
  const bars = signs.replace(/^:+|:+$/g, '');
  let closing = bars ? signs.indexOf(bars) : 1;
  let opening = bars ? signs.length - bars.length - closing : 1;
  // In `||::` the colons are a sign of their own.
  if (bars.length > 1 && opening > 1) [closing, opening] = [1, 1];
  line.notes.closeAll();
  addBarLine(line.tune, {
    closing,
    opening,
    isDouble: bars !== '|' && bars !== '[|]',
    isJoint: bars === '',
  });
  if (passes) readEnding(line, passes, offset);
}

/** From a list such as `1,3` or `1-3`. */
function readEnding({ tune }: MusicLine, list: string, offset: number): void {
  const passes = new Set<number>();
  for (const range of list.split(',')) {
    const [from = 0, to = from] = range
      .split('-')
      .map((each) => numberOf(each, tune.source, offset));
    if (to > MAX_PASS) throw pastLimit(tune.source, MAX_PASS, 'passes of a repeat', offset);
    for (let pass = Math.max(1, from); pass <= to; pass++) passes.add(pass);
  }
  if (passes.size > 0) tune.voice.staff.startEnding([...passes].sort((a, b) => a - b));
  else tune.source.warn('an ending is for no pass, and is played every time', offset);
}

function readInlineField(
  line: MusicLine,
  [, name, text, end]: RegExpExecArray,
  offset: number,
): void {
  if (!end) line.tune.source.warn('an inline field has no ], and was ended with its line', offset);
  line.notes.closeAll();
  readField(line.tune, name!, { text: text!, offset: offset + '[K:'.length }, true);
}

function readTuplet(
  { tune: { voice } }: MusicLine,
  [, numbers]: RegExpExecArray,
  offset: number,
): void {
  voice.rhythm.startTuplet(numbers!, voice.setting.metre, offset);
}

function readOverlay({ tune, notes }: MusicLine, [signs]: RegExpExecArray, offset: number): void {
  notes.closeAll();
  tune.voice.staff.startOverlay(signs.length, offset);
  tune.voice.accidentals.clear();
  tune.voice.last = undefined;
}

function readQuoted(line: MusicLine, { input }: RegExpExecArray, offset: number): void {
  const start = line.at;
  let end = start;
  while (end < input.length && input[end] !== '"') end += input[end] === '\\' ? 2 : 1;
  // With no other quote to end it, the backslash before the last one was only text.
  if (end >= input.length && input.includes('"', start)) end = input.lastIndexOf('"');
  line.at = end + 1;
  if (end < input.length) addQuoted(line.tune, input.slice(start, end), offset);
  else line.tune.source.warn('a quote is not closed, so the rest of its line was left out', offset);
}

function readBangs(line: MusicLine, { 1: name, index }: RegExpExecArray, offset: number): void {
  if (name && !line.tune.breaksAtBang && isDecoration(name)) decorate(line.tune, name, offset);
  else line.at = index + 1;
}

function readPluses({ tune }: MusicLine, [, name]: RegExpExecArray, offset: number): void {
  if (/^[\^_=A-Ga-g,'\d/ -]+$/.test(name!) && !/^(?:f+|\d)$/.test(name!))
    tune.source.warn('notes between + signs were left out: a chord is written as [CEG]', offset);
  else decorate(tune, name!, offset);
}
