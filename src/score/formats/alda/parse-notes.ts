// The grammar of notes, rests and chords, and of what may stand between the notes of a chord.
import type { AldaEvent, Duration, Length, LispForm } from './ast.js';
import type { Token } from './scanner.js';
import type { Tokens } from './tokens.js';

const SEMITONES: Partial<Record<string, number>> = { '+': 1, '-': -1, _: 0 };

export const isAtNote = (tokens: Tokens): boolean => tokens.at('letter') || tokens.at('rest');

/** A note or a rest, or a chord of them. */
export function parseNotes(tokens: Tokens): AldaEvent {
  const { offset } = tokens.next;
  const events = [parseNote(tokens)];
  for (;;) {
    const [afterNote, count] = [tokens.next, events.length];
    addChanges(tokens, events);
    if (!tokens.accept('/')) {
      tokens.next = afterNote;
      return count === 1 ? events[0]! : { type: 'chord', offset, events: events.slice(0, count) };
    }
    addChanges(tokens, events);
    if (!isAtNote(tokens)) throw tokens.expected('another note of the chord');
    events.push(parseNote(tokens));
  }
}

function addChanges(tokens: Tokens, events: AldaEvent[]): void {
  for (let change; (change = parseChange(tokens));) events.push(change);
}

/** A change of octave or a Lisp call, if one comes next. */
export function parseChange(tokens: Tokens): AldaEvent | undefined {
  const { type, offset, text } = tokens.next;
  switch (type) {
    case '(':
      return { type: 'call', offset, items: parseList(tokens, tokens.take()) };
    case 'octave':
      return { type: 'octave', offset, octave: tokens.number(text.slice(1), tokens.take()) };
    case '<':
    case '>':
      tokens.take();
      return { type: 'octave', offset, octave: type === '>' ? 'up' : 'down' };
    default:
      return undefined;
  }
}

function parseNote(tokens: Tokens): AldaEvent {
  const { type, text: letter, offset } = tokens.take();
  if (type === 'rest') return withDuration(tokens, { type: 'rest', offset });
  let alter: number | undefined;
  for (let step; (step = SEMITONES[tokens.next.type]) !== undefined; tokens.take())
    alter = (alter ?? 0) + step;
  const pitch = alter === undefined ? { letter } : { letter, alter };
  const note: AldaEvent = { type: 'note', offset, pitch };
  withDuration(tokens, note);
  if (tokens.accept('~')) note.isSlurred = true;
  return note;
}

/** Gives an event the duration that comes next, if one does. */
export function withDuration(
  tokens: Tokens,
  event: Extract<AldaEvent, { type: 'note' | 'rest' | 'cram' }>,
): AldaEvent {
  if (tokens.at('length')) event.duration = parseDuration(tokens);
  return event;
}

/** A tie may cross barlines, and be written on both sides of them. One that leads to no length is a slur. */
function parseDuration(tokens: Tokens): Duration {
  const duration = [parseLength(tokens)];
  for (;;) {
    while (tokens.accept('|'));
    const tie = tokens.accept('~');
    if (!tie) return duration;
    while (tokens.accept('|'));
    while (tokens.accept('~'));
    if (!tokens.at('length')) {
      tokens.next = tie;
      return duration;
    }
    duration.push(parseLength(tokens));
  }
}

function parseLength(tokens: Tokens): Length {
  const token = tokens.take();
  const { text } = token;
  if (text.endsWith('ms')) return { ms: tokens.number(text.slice(0, -2), token) };
  if (text.endsWith('s')) return { ms: tokens.number(text.slice(0, -1), token) * 1000 };
  let end = text.length;
  while (text[end - 1] === '.') end--;
  return { denominator: tokens.number(text.slice(0, end), token), dots: text.length - end };
}

function parseList(tokens: Tokens, open: Token): LispForm[] {
  return tokens.enclosed(open, ')', (): LispForm => {
    const quote = tokens.accept('quote');
    const form = parseForm(tokens);
    return quote ? { type: 'quote', offset: quote.offset, form } : form;
  });
}

function parseForm(tokens: Tokens): LispForm {
  const token = tokens.take();
  const { type, text, offset } = token;
  switch (type) {
    case 'number':
      return { type, offset, value: tokens.number(text, token) };
    case 'string':
      return { type, offset, value: text.slice(1, -1) };
    case 'symbol':
      return { type, offset, name: text };
    case '(':
      return { type: 'list', offset, items: parseList(tokens, token) };
    default:
      throw tokens.expected('a value after the quote', token);
  }
}
