// The page's changes. The writer's lock is held only while some are waiting, so other programs can edit
// a project that is being viewed.
import { setTimeout as sleep } from 'node:timers/promises';
import * as v from 'valibot';
import { Editor, type EditorOptions, GroovelogError, type NoteRow, type Stored } from '../index.js';
import { isPitched } from '../mix/track.js';
import { MAX_BEAT } from '../time/beat.js';
import { Turns } from '../time/turns.js';
import { fields, integer, number, parse, type Schema, text } from '../validate.js';
import type { Action, Outcome } from './page/protocol.js';
import type { Past } from './past.js';

const MAX_WAITING = 256;
/** Of a new pitched note that has no other to take after. */
const USUAL_NOTE = { rail: 0, beats: 1, velocity: 96 };

const commit = { timeline: text(1, 5000), commit: integer(0) };
const whole = integer(-(2 ** 32), 2 ** 32);
const ACTION: Schema<Action> = v.variant(
  'type',
  [
    fields({ type: v.picklist(['undo', 'redo']) }),
    fields({ type: v.literal('go'), ...commit }),
    fields({ type: v.literal('tag'), ...commit, name: text(1, 1000) }),
    fields({
      type: v.literal('add'),
      at: number(0, MAX_BEAT),
      rail: v.optional(whole),
      pitch: v.optional(whole),
    }),
    fields({
      type: v.literal('move'),
      id: integer(1),
      beats: number(-MAX_BEAT, MAX_BEAT),
      steps: whole,
    }),
    fields({ type: v.literal('delete'), id: integer(1) }),
  ],
  'one of undo, redo, go, tag, add, move, delete',
);

export class Actions {
  readonly #reader: Editor;
  readonly #past: Past;
  readonly #author: EditorOptions['author'];
  #writer: Editor | undefined;
  readonly #turns = new Turns();

  constructor(reader: Editor, past: Past, author: EditorOptions['author']) {
    this.#reader = reader;
    this.#past = past;
    this.#author = author;
  }

  /** While it is, a writer of the project may be this one. */
  get isBusy(): boolean {
    return this.#turns.size > 0;
  }

  /** Resolves when the change is on the disk, the reader has seen it, and the project is free. */
  perform(input: unknown): Promise<Outcome> {
    const action = parse(ACTION, input, 'the action');
    if (this.#turns.size >= MAX_WAITING) {
      throw new GroovelogError('out_of_range', `${MAX_WAITING} changes are waiting already`);
    }
    return this.#turns.take(() => this.#run(action).finally(() => this.#leave()));
  }

  async close(): Promise<void> {
    await this.#turns.idle;
  }

  async #run(action: Action): Promise<Outcome> {
    const options = { author: this.#author, createIfMissing: false };
    const writer = (this.#writer ??= await Editor.open(this.#reader.path, options));
    await this.#catchUp(writer);
    const before = writer.sequence;
    const result = await this.#apply(writer, action);
    await this.#catchUp(writer);
    const id = typeof result === 'object' && 'id' in result ? result.id : undefined;
    return { sequence: writer.sequence, isDone: writer.sequence > before, id };
  }

  async #leave(): Promise<void> {
    if (this.#turns.size > 1) return;
    const writer = this.#writer;
    this.#writer = undefined;
    await writer?.close();
  }

  async #catchUp(writer: Editor): Promise<void> {
    while (this.#reader.sequence < writer.sequence) await sleep(2);
  }

  #apply(
    writer: Editor,
    action: Action,
  ): Promise<boolean | number | { id: number } | { commit: string }> {
    const notes = () => this.#past.rows('notes', writer.sequence);
    const find = (id: number) => {
      const note = notes().get(id);
      if (note) return note;
      throw new GroovelogError('not_found', `there is no note with id ${id}`);
    };
    switch (action.type) {
      case 'undo':
      case 'redo':
        return writer[action.type]();
      case 'go':
        return writer.timeline(action.timeline).go(action.commit);
      case 'tag':
        return writer.timeline(action.timeline).tag(action.name, action.commit);
      case 'add':
        return writer.notes.add(newNote(action, notes().values()));
      case 'move':
        return writer.notes.update(action.id, moved(find(action.id), action.beats, action.steps));
      case 'delete':
        return writer.notes.remove(find(action.id).id);
    }
  }
}

/** A pitched note takes its track, length and velocity from the nearest. */
function newNote(
  place: { at: number; rail?: number; pitch?: number },
  notes: Iterable<NoteRow>,
): NoteRow {
  const { at, pitch } = place;
  if (pitch === undefined) return { type: 'tap', at, rail: place.rail! };
  const distance = (note: NoteRow) => Math.abs(note.at - at) + Math.abs(note.pitch! - pitch) / 4;
  let nearest: NoteRow | undefined;
  for (const note of notes) {
    if (isPitched(note) && (!nearest || distance(note) < distance(nearest))) nearest = note;
  }
  const { rail, velocity } = nearest ?? USUAL_NOTE;
  const beats = nearest?.until === undefined ? USUAL_NOTE.beats : nearest.until - nearest.at;
  return { type: 'note', at, until: at + beats, rail, pitch, velocity };
}

function moved(note: Stored<NoteRow>, beats: number, steps: number): Partial<NoteRow> {
  const shift = Math.max(beats, -note.at);
  return {
    at: note.at + shift,
    ...(note.until !== undefined && { until: note.until + shift }),
    ...(isPitched(note) ? { pitch: note.pitch! + steps } : { rail: note.rail + steps }),
  };
}
