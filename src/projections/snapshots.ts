// Keeps the snapshots, so that no commit is further from one than its content is large.
//
// A timeline's table is saved when replaying from the nearest snapshot has become as dear as loading
// the table would be. So a snapshot costs no more than the edits that called for it, and time travel
// costs no more than the content at its end, however long the history. The histories are saved apart,
// in one checkpoint. Files are written after the events that they stem from, in the background.
import { entryFrom, storedEntries, UPCASTS } from '../events/codec.js';
import type { LogEvent, Sequence } from '../events/events.js';
import type { EventLog } from '../events/log.js';
import { fromColumns, type RowColumns, toColumns } from '../events/row-columns.js';
import type { Entry } from '../events/rows.js';
import { packBlock, type SnapshotFolder } from '../events/snapshot-folder.js';
import type { TimelineName } from '../events/timeline-name.js';
import { type Checkpoint, checkpointOf, stateFrom } from './checkpoint.js';
import { type Archive, loadTable, nearest, type Snapshot } from './checkout.js';
import { advance, ProjectState } from './project.js';
import type { TimelineState } from './timeline-state.js';

const CHECKPOINT = 'history.snapshot';
/** Replaying less than this takes a few milliseconds, and is not worth a file. */
const MIN_WORK = 8192;
const MIN_EVENTS = 2048;
/** Closing saves at this share of the usual distances, so that the next opening is quick. */
const CLOSING_SHARE = 1 / 16;
const BLOCK_ENTRIES = 16_384;
/** A checkpoint is of no use to a release that could not read the events behind it. */
const VERSIONS = Object.entries(UPCASTS)
  .map(([type, steps]) => `${type}${steps.length}`)
  .join();

interface NamedSnapshot extends Snapshot {
  readonly name: string;
}

interface Unwritten {
  readonly timeline: TimelineName;
  /** The event after which it was taken. */
  readonly sequence: Sequence;
  readonly entries: readonly Entry[];
  /** An older snapshot that this one makes needless. */
  readonly replaces: string | undefined;
  isQueued: boolean;
}

export class Snapshots implements Archive {
  readonly read: Archive['read'];
  readonly #log: EventLog;
  readonly #folder: SnapshotFolder;
  readonly #unwritten = new Map<string, Unwritten>();
  readonly #unreadable = new Set<string>();
  /** For each timeline, a bound on the distance from its head to the nearest snapshot. */
  readonly #drift = new Map<TimelineName, number>();
  #checkpointed: Sequence = 0;
  #writing = Promise.resolve();

  constructor(log: EventLog) {
    this.read = log.read;
    this.#log = log;
    this.#folder = log.snapshots;
  }

  /** The state after the log's last event. */
  load(): ProjectState {
    const state = this.#readCheckpoint() ?? new ProjectState();
    this.#checkpointed = state.sequence;
    this.#drift.clear();
    while (state.sequence < this.#log.last) advance(state, this.read(state.sequence + 1));
    for (const timeline of state.timelines.values()) {
      timeline.table = loadTable(timeline, timeline.history.head, this);
    }
    return state;
  }

  snapshotsOf(timeline: TimelineState): NamedSnapshot[] {
    if (timeline.history.length === 1) return [];
    const written = this.#folder.names().filter((name) => !this.#unreadable.has(name));
    const names = new Set([...written, ...this.#unwritten.keys()]);
    return [...names].flatMap((name) => {
      const node = timeline.find(name.slice(0, 16));
      const load = () => this.#unwritten.get(name)?.entries ?? this.#readTable(timeline.name, name);
      return node === undefined ? [] : { name, node, size: parseInt(name.slice(17)), load };
    });
  }

  /** The writer calls this after each event. */
  note(state: ProjectState, event: LogEvent): void {
    if (event.type === 'tag') return;
    for (const part of event.type === 'edit' ? event.changes : event.moves) {
      const timeline = state.timeline(part.timeline);
      const { history } = timeline;
      const from = 'from' in part ? history.nodeOf(part.from) : history.parentOf(history.head)!;
      const drift =
        (this.#drift.get(timeline.name) ?? Infinity) + history.distance(from, history.head);
      if (drift < spacingOf(timeline)) this.#drift.set(timeline.name, drift);
      // A lower bar than the one above, or an undo and redo across it would search each time.
      else this.#takeIfFar(timeline, state.sequence, 3 / 4);
    }
  }

  /** Forgets what stems from events that never reached the disk. */
  forgetAfter(sequence: Sequence): void {
    for (const [name, table] of this.#unwritten)
      if (table.sequence > sequence) this.#unwritten.delete(name);
  }

  /** The writer calls this after each commit. */
  save(state: ProjectState, share = 1): void {
    for (const [name, table] of this.#unwritten) {
      if (table.isQueued) continue;
      table.isQueued = true;
      this.#queue(async () => {
        await this.#folder.write(name, blocksOf(table));
        this.#unwritten.delete(name);
        this.#unreadable.delete(name);
        if (table.replaces) await this.#folder.remove(table.replaces);
      });
    }
    const { sequence } = state;
    if (sequence - this.#checkpointed < share * Math.max(MIN_EVENTS, sequence / 4)) return;
    const block = packBlock([VERSIONS, this.#log.lastChecksum, checkpointOf(state)]);
    this.#checkpointed = sequence;
    this.#queue(() => this.#folder.write(CHECKPOINT, [block]));
  }

  /** The writer calls this last. */
  saveForClosing(state: ProjectState): void {
    for (const timeline of state.timelines.values())
      this.#takeIfFar(timeline, state.sequence, CLOSING_SHARE);
    this.save(state, CLOSING_SHARE);
  }

  /** Resolves once the files have been written. */
  written(): Promise<void> {
    return this.#writing;
  }

  #takeIfFar(timeline: TimelineState, sequence: Sequence, share: number): void {
    const { name, history, table } = timeline;
    const spacing = spacingOf(timeline);
    const snapshots =
      history.workOf(history.head) < share * spacing ? [] : this.snapshotsOf(timeline);
    const { start, cost } = nearest(timeline, history.head, snapshots, 0);
    this.#drift.set(name, cost < share * spacing ? cost : 0);
    if (cost < share * spacing) return;

    // Closing often would leave snapshots close together; one that bridges no gap goes.
    const others = snapshots.filter((other) => other !== start);
    const gap = cost + nearest(timeline, start.node, others, 0).cost;
    const replaces = gap <= spacing ? snapshots.find((each) => each === start)?.name : undefined;
    const taken = {
      timeline: name,
      sequence,
      entries: table.values(),
      replaces,
      isQueued: false,
    };
    this.#unwritten.set(`${timeline.idOf()}-${table.size}.snapshot`, taken);
  }

  #queue(write: () => Promise<void>): void {
    this.#writing = this.#writing.then(write);
  }

  #readCheckpoint(): ProjectState | undefined {
    const [saved] = (this.#folder.read(CHECKPOINT) ?? []) as [string, number, Checkpoint][];
    if (!saved) return undefined;
    const [versions, checksum, checkpoint] = saved;
    const { sequence } = checkpoint;
    const fits =
      versions === VERSIONS &&
      sequence <= this.#log.last &&
      checksum === this.#log.checksum(sequence);
    return fits ? stateFrom(checkpoint) : undefined;
  }

  #readTable(timeline: TimelineName, name: string): Entry[] | undefined {
    const blocks = this.#folder.read(name);
    if (!blocks) {
      this.#unreadable.add(name);
      return undefined;
    }
    if (timeline === 'kv') return blocks.flat().map((pair) => entryFrom(timeline, pair));
    const entries: Entry[] = [];
    for (const block of blocks) fromColumns(block as RowColumns, entries);
    return entries;
  }
}

const spacingOf = ({ table }: TimelineState) => Math.max(MIN_WORK, table.size);

function* blocksOf({ timeline, entries }: Unwritten): Iterable<Buffer> {
  for (let start = 0; start < entries.length; start += BLOCK_ENTRIES) {
    const block = entries.slice(start, start + BLOCK_ENTRIES);
    yield packBlock(timeline === 'kv' ? storedEntries(timeline, block) : toColumns(block));
  }
}
