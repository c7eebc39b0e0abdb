// One run of an input: its lanes, and the loop that wakes when any of them has written.
import { InputLane } from '../actors/input-lane.js';
import { raise, raised, sharedCounter } from '../actors/input-protocol.js';
import type { GroovelogError } from '../errors.js';
import type { Source } from './backends/source.js';
import type { Delivery } from './delivery.js';
import { type Findings, LaneReader } from './lane-reader.js';

export type LaneName = 'devices' | 'midi';

interface Lane {
  readonly name: LaneName;
  readonly source: Source;
  readonly reader: LaneReader;
  readonly worker: InputLane;
}

export class Session {
  readonly #delivery: Delivery;
  readonly #capacity: number;
  readonly #bell = sharedCounter();
  readonly #found: Findings = { events: [], errors: [], interrupts: 0 };
  readonly #lanes: Lane[] = [];
  #isListening = false;
  #stopped: Promise<void> | undefined;

  constructor(delivery: Delivery, capacity: number) {
    this.#delivery = delivery;
    this.#capacity = capacity;
  }

  /** Opens each source and starts its worker. If any fails, none is left open. */
  async start(sources: readonly (readonly [LaneName, () => Source])[]): Promise<void> {
    try {
      for (const [name, open] of sources) this.#add(name, open());
      void this.#watch();
      await Promise.all(this.#lanes.map(({ worker }) => worker.started()));
    } catch (error) {
      await this.stop();
      throw error;
    }
    this.#isListening = true;
    this.followAudience();
  }

  /** Like a socket, the workers keep a program alive while someone waits for what they read. */
  followAudience(): void {
    if (!this.#isListening || this.#stopped) return;
    for (const { worker } of this.#lanes) worker.keepProgramAlive(this.#delivery.hasAudience);
  }

  dropped(name: LaneName): number {
    return this.#lanes.find((lane) => lane.name === name)?.reader.ring.dropped ?? 0;
  }

  get gaps(): number {
    return this.#lanes.reduce((sum, { reader }) => sum + reader.gaps, 0);
  }

  flush(): void {
    for (const { reader } of this.#lanes) reader.read();
    this.#deliver();
  }

  stop(): Promise<void> {
    return (this.#stopped ??= this.#stop());
  }

  #add(name: LaneName, source: Source): void {
    const reader = new LaneReader(source.ids, this.#capacity, this.#found);
    const onProblem = (error: GroovelogError) => {
      this.#found.errors.push(error);
      this.flush();
    };
    const onFailure = (error: GroovelogError) => {
      reader.read();
      reader.releaseAll();
      onProblem(error);
    };
    const data = { task: source.task, ring: reader.ring.handle, bell: this.#bell };
    this.#lanes.push({
      name,
      source,
      reader,
      worker: new InputLane(data, { onProblem, onFailure }),
    });
  }

  async #watch(): Promise<void> {
    while (this.#lanes.length > 0 && !this.#stopped) {
      const seen = Atomics.load(this.#bell, 0);
      this.flush();
      // A stream with no pause would otherwise hold this loop in microtasks, and starve all timers.
      if (Atomics.load(this.#bell, 0) !== seen) await new Promise(setImmediate);
      else await raised(this.#bell, seen);
    }
  }

  #deliver(): void {
    const found = this.#found;
    if (found.events.length > 0) {
      this.#delivery.send(found.events.splice(0).sort((a, b) => a.time - b.time));
    }
    while (found.errors.length > 0) this.#delivery.report(found.errors.shift()!);
    while (found.interrupts > 0) {
      found.interrupts--;
      for (const { source } of this.#lanes) source.interrupt?.();
    }
  }

  async #stop(): Promise<void> {
    raise(this.#bell);
    await Promise.all(this.#lanes.map(({ worker }) => worker.stop()));
    for (const { source } of this.#lanes) source.close?.();
    this.flush();
  }
}
