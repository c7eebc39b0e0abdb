// The grammar of an Alda text, from its parts down to its notes.
import type { Source } from '../../source.js';
import type { AldaEvent, Passes } from './ast.js';
import { isAtNote, parseChange, parseNotes, withDuration } from './parse-notes.js';
import type { Token, TokenType } from './scanner.js';
import { Tokens } from './tokens.js';

const AFTER_PART_NAME: TokenType[] = [':', '/', 'alias'];
const AFTER_VOICE: TokenType[] = ['end', 'voice', ']', '}'];

/** Checks only the grammar: what the names and the numbers mean is found by playing. */
export function parseAlda(source: Source): AldaEvent[] {
  const tokens = new Tokens(source);
  const events: AldaEvent[] = [];
  while (!tokens.at('end')) events.push(isAtPart(tokens) ? parsePart(tokens) : parseEvent(tokens));
  return events;
}

const isAtPart = (tokens: Tokens) =>
  tokens.at('name') && AFTER_PART_NAME.includes(tokens.second.type);

function parsePart(tokens: Tokens): AldaEvent {
  const { text, offset } = tokens.take();
  const names = [text];
  while (tokens.accept('/')) names.push(tokens.expect('name', 'the name of a part').text);
  const alias = tokens.accept('alias')?.text.slice(1, -1);
  tokens.expect(':', 'a colon after the name of the part');
  return alias ? { type: 'part', offset, names, alias } : { type: 'part', offset, names };
}

function parseEvent(tokens: Tokens): AldaEvent {
  // Alda plays a note or a chord once for `*0`, and anything else not at all.
  if (isAtNote(tokens)) return repeated(tokens, parseNotes(tokens), 1);
  const change = parseChange(tokens);
  if (change) return change.type === 'call' ? repeated(tokens, change) : change;
  if (tokens.at('voice')) return tokens.nested(tokens.next, () => parseVoices(tokens));
  const token = tokens.take();
  const { type, text, offset } = token;
  switch (type) {
    case 'name':
      if (tokens.accept('=')) return tokens.nested(token, () => parseDefinition(tokens, token));
      if (tokens.at(':'))
        throw tokens.source.error('a part cannot start inside brackets or a variable', offset);
      return repeated(tokens, { type: 'variable', offset, name: text });
    case '[': {
      const events = tokens.enclosed(token, ']', () => parseEnding(tokens));
      return repeated(tokens, { type: 'sequence', offset, events });
    }
    case '{': {
      const events = tokens.enclosed(token, '}', () => parseEvent(tokens));
      if (events.length === 0) throw tokens.source.error('this cram is empty', offset);
      return repeated(tokens, withDuration(tokens, { type: 'cram', offset, events }));
    }
    case '|':
      return { type: 'barline', offset };
    case 'marker':
    case 'atMarker':
      return { type, offset, name: text.slice(1) };
    case 'passes':
      throw tokens.source.error('an ending must follow an event directly inside "[ ]"', offset);
    default:
      throw tokens.expected('a note or another event', token);
  }
}

function repeated(tokens: Tokens, event: AldaEvent, least = 0): AldaEvent {
  const token = tokens.accept('repeat');
  if (!token) return event;
  const times = Math.max(least, tokens.number(token.text.slice(1), token));
  return { type: 'repeat', offset: token.offset, event, times };
}

/** An event of a sequence, which may be kept for some passes. */
function parseEnding(tokens: Tokens): AldaEvent {
  const event = parseEvent(tokens);
  const token = tokens.accept('passes');
  if (!token) return event;
  const ranges = token.text.slice(1).split(',');
  const passes = ranges.map((range): Passes => {
    const [, first, last] = /^(\d+)(?:-(\d+))?$/.exec(range) ?? [];
    if (!first) throw tokens.expected("an ending such as '1 or '1-3,5", token);
    return [tokens.number(first, token), tokens.number(last ?? first, token)];
  });
  return { type: 'ending', offset: token.offset, event, passes };
}

/** It has the events that start on the line of its name. */
function parseDefinition(tokens: Tokens, { text: name, offset }: Token): AldaEvent {
  const nextLine = tokens.source.text.indexOf('\n', offset) + 1 || Infinity;
  const events: AldaEvent[] = [];
  while (!tokens.at('end') && tokens.next.offset < nextLine) events.push(parseEvent(tokens));
  if (events.length === 0)
    throw tokens.source.error('the value of a variable must start on the line of its name', offset);
  return { type: 'definition', offset, name, events };
}

/** `V0:` ends a group. Where it comes first, Alda takes it for one more voice. */
function parseVoices(tokens: Tokens): AldaEvent {
  const events: AldaEvent[] = [];
  const group: AldaEvent = { type: 'voices', offset: tokens.next.offset, events };
  for (let token; (token = tokens.accept('voice'));) {
    const { offset } = token;
    const number = tokens.number(token.text.slice(1, -1), token);
    if (number === 0 && events.length > 0) {
      events.push({ type: 'endVoices', offset });
      break;
    }
    events.push({ type: 'voice', offset, number });
    while (!AFTER_VOICE.includes(tokens.next.type) && !isAtPart(tokens))
      events.push(parseEvent(tokens));
  }
  return group;
}
