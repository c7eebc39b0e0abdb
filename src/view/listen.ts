// Plays a moment's mix into a response, as fast as the page takes it. So sound starts at once, however
// long the mix is, and nothing is written to the disk.
import type { ServerResponse } from 'node:http';
import { Writable } from 'node:stream';
import {
  type Beats,
  type Editor,
  GroovelogError,
  Player,
  type Sequence,
  type Track,
} from '../index.js';
import { noteTempo } from '../mix/note-tempo.js';
import { mixTempo } from '../mix/track.js';
import { CHANNEL_COUNT, type Frames, SAMPLE_RATE } from '../time/units.js';
import { STAMP, type Stamp } from './page/protocol.js';

const BLOCK_FRAMES = 4800;
/** Each has a thread and its decoded music. A further one ends the oldest. */
const MAX_STREAMS = 4;

export class Listeners {
  readonly #editor: Editor;
  readonly #streams = new Map<ServerResponse, Promise<void>>();

  constructor(editor: Editor) {
    this.#editor = editor;
  }

  /** A beat at or past the end plays from the start. */
  serve(response: ServerResponse, sequence: Sequence, beat: Beats): Promise<void> {
    const open = [...this.#streams.keys()].filter(({ destroyed }) => !destroyed);
    if (open.length >= MAX_STREAMS) open[0]!.destroy();
    const stream = this.#stream(response, sequence, beat).finally(() =>
      this.#streams.delete(response),
    );
    this.#streams.set(response, stream);
    return stream;
  }

  async close(): Promise<void> {
    for (const response of this.#streams.keys()) response.destroy();
    await Promise.allSettled(this.#streams.values());
  }

  async #stream(response: ServerResponse, sequence: Sequence, beat: Beats): Promise<void> {
    const gone = new AbortController();
    const closed = new Promise((resolve) => response.once('close', resolve)).then(() =>
      gone.abort(),
    );
    const track = await this.#editor.render(undefined, { sequence });
    if (track.frames === 0) throw new GroovelogError('not_found', 'there is no music to play yet');
    const wanted = mixTempo(track.mix).frameAt(beat);
    const start = wanted < track.frames ? wanted : 0;
    const output = stamping(response, track, start);
    const player = await Player.create({
      track,
      output,
      bufferFrames: BLOCK_FRAMES,
      signal: gone.signal,
    });
    try {
      response.setHeader('Content-Type', 'application/octet-stream');
      await player.seek(start);
      await player.play();
      await Promise.race([player.ended(), closed]);
      response.end();
    } finally {
      await player.close();
    }
  }
}

function stamping(response: ServerResponse, track: Track, frame: Frames): Writable {
  const [tempo, notes] = [mixTempo(track.mix), noteTempo(track.mix, track.notes)];
  return new Writable({
    write(block: Buffer, _encoding, done) {
      const frames = block.length / CHANNEL_COUNT / Float32Array.BYTES_PER_ELEMENT;
      const stamp: Stamp = {
        frames,
        seconds: frame / SAMPLE_RATE,
        beat: tempo.beatAt(frame),
        endBeat: tempo.beatAt(frame + frames),
        noteBeat: notes.beatAt(frame),
        endNoteBeat: notes.beatAt(frame + frames),
      };
      frame += frames;
      const header = new Uint8Array(Float64Array.from(STAMP, (name) => stamp[name]).buffer);
      response.write(Buffer.concat([header, block]), done);
    },
  });
}
