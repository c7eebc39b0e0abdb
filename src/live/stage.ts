// Collects what an interpreter does, and checks it.
import * as v from 'valibot';
import { GroovelogError } from '../errors.js';
import { MAX_BPM, MIN_BPM } from '../time/bpm.js';
import { isMessage, SYSEX } from '../score/formats/midi/messages.js';
import { fields, integer, number, oneOf, parse, satisfying, text } from '../validate.js';
import type { ParameterInfo, Stage, StageNote, StagePlace, StageRequest } from './language.js';
import { MAX_EVENTS, MAX_OUTPUT, MAX_REQUESTS, MAX_STAGE_BEATS, USUAL_TEMPO } from './limits.js';
import { fitted, noSuchParameter } from './parameter-values.js';
import type { LiveEvent, Phrase } from './phrase.js';
import { randomStream } from './random.js';

export interface StageSetting {
  source?: string;
  tempo?: number;
  /** Decides every random number. */
  seed?: string;
  parameters?: () => ParameterInfo[];
  maxEvents?: number;
  /** Whether the code came from the network. */
  remote?: boolean;
}

export const TEMPO = number(MIN_BPM, MAX_BPM);
const beats = number(0, MAX_STAGE_BEATS);
const PLACE = fields({ at: v.optional(beats, 0), part: v.optional(text(1, 1000)) });
const NOTE = fields({
  ...PLACE.entries,
  pitch: integer(0, 127),
  duration: beats,
  velocity: v.optional(integer(0, 127), 80),
  channel: v.optional(integer(0, 15), 0),
});
export const CHANNEL_MESSAGE = satisfying<ArrayLike<number>>(
  'the bytes of one MIDI channel message',
  (bytes) => isMessage(bytes) && (bytes as number[])[0]! < SYSEX,
);
const REQUEST = oneOf('list', 'midi', 'virtual', 'sf', 'panic');
const ARGUMENT = v.optional(text(0, 4096));

export class PhraseStage implements Stage {
  readonly source: string;
  tempo: number;
  readonly phrase: Phrase = {
    events: [],
    output: '',
    requests: [],
    reads: [],
    writes: [],
    isChange: true,
  };
  readonly #setting: StageSetting;
  readonly #streams = new Map<string, () => number>();
  /** Read once, so that a knob that turns meanwhile cannot give one evaluation two values. */
  #parameters: Map<string, ParameterInfo> | undefined;
  readonly #touched = new Set<string>();

  constructor(setting: StageSetting = {}) {
    this.#setting = setting;
    this.source = setting.source ?? 'the input';
    this.tempo = setting.tempo ?? USUAL_TEMPO;
  }

  note(note: StageNote): void {
    this.#add({ type: 'note', ...parse(NOTE, note, 'the note') });
  }

  send(message: ArrayLike<number>, place: StagePlace = {}): void {
    const bytes = Array.from(parse(CHANNEL_MESSAGE, message, 'the message'));
    this.#add({ type: 'message', bytes, ...parse(PLACE, place, 'the message') });
  }

  setTempo(bpm: number, place: StagePlace = {}): void {
    parse(TEMPO, bpm, 'the tempo');
    this.#add({ type: 'tempo', bpm, ...parse(PLACE, place, 'the tempo') });
    this.tempo = bpm;
  }

  extend(place: StagePlace): void {
    this.#add({ type: 'end', ...parse(PLACE, place, 'the end') });
  }

  random(stream = ''): number {
    let next = this.#streams.get(stream);
    if (!next) this.#streams.set(stream, (next = randomStream(`${this.#setting.seed}/${stream}`)));
    return next();
  }

  parameter(name: string): number {
    return this.#read(name).value;
  }

  setParameter(name: string, value: number): void {
    const known = this.#read(name);
    const next = fitted(known, value);
    this.#all.set(name, { ...known, value: next });
    const { writes } = this.phrase;
    const earlier = writes.find(([each]) => each === name);
    if (earlier) earlier[1] = next;
    else writes.push([name, next]);
  }

  parameters(): ParameterInfo[] {
    return [...this.#all.keys()].map((name) => this.#read(name));
  }

  print(text: string): void {
    if (this.phrase.output.length + text.length > MAX_OUTPUT)
      throw this.#overLimit(MAX_OUTPUT, 'characters of output');
    this.phrase.output += text;
  }

  request(command: StageRequest, argument?: string): void {
    parse(REQUEST, command, 'the request');
    parse(ARGUMENT, argument, `the argument of ${command}`);
    if (this.#setting.remote && command !== 'panic')
      throw new GroovelogError('unsupported', `code from the network cannot use :${command}`);
    if (this.phrase.requests.push({ command, argument }) > MAX_REQUESTS)
      throw this.#overLimit(MAX_REQUESTS, 'requests to the outputs');
  }

  markUnchanged(): void {
    this.phrase.isChange = false;
  }

  get #all(): Map<string, ParameterInfo> {
    this.#parameters ??= new Map(this.#setting.parameters?.().map((each) => [each.name, each]));
    return this.#parameters;
  }

  #read(name: string): ParameterInfo {
    const known = this.#all.get(name);
    if (!known) throw noSuchParameter(name);
    if (!this.#touched.has(name)) this.phrase.reads.push(known);
    this.#touched.add(name);
    return known;
  }

  #add(event: LiveEvent): void {
    const { maxEvents = MAX_EVENTS } = this.#setting;
    if (this.phrase.events.length >= maxEvents)
      throw this.#overLimit(maxEvents, 'notes and messages');
    this.phrase.events.push(event);
  }

  #overLimit(limit: number, what: string): GroovelogError {
    return new GroovelogError(
      'out_of_range',
      `${this.source} is over the limit of ${limit} ${what}`,
    );
  }
}
