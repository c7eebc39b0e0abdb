import type { Microseconds } from '../time/units.js';
import type { InputEvent } from './events.js';

type Press = Extract<InputEvent, { pressed: boolean }>;

function nameOf(press: Press): string | number {
  if (press.type === 'note') return press.channel * 128 + press.pitch;
  return press.type === 'key' ? press.code : press.button;
}

/** The keys, buttons and notes that are down, so that none stays down when its device has gone. */
export class Held {
  /** A released key keeps its entry, because a map that shrinks and grows allocates. */
  readonly #devices = new Map<string, Map<string | number, Press | undefined>>();

  follow(event: InputEvent): void {
    if (!('pressed' in event)) return;
    let presses = this.#devices.get(event.device);
    if (!presses) this.#devices.set(event.device, (presses = new Map()));
    presses.set(nameOf(event), event.pressed ? event : undefined);
  }

  /** Gives a release for all that one device holds, or that all do. None comes before its press. */
  release(time: Microseconds, device?: string): InputEvent[] {
    const releases: InputEvent[] = [];
    for (const [id, presses] of this.#devices) {
      if (device !== undefined && id !== device) continue;
      this.#devices.delete(id);
      for (const press of presses.values()) {
        if (!press) continue;
        const release = { ...press, time: Math.max(time, press.time), pressed: false };
        releases.push(release.type === 'note' ? { ...release, velocity: 0 } : release);
      }
    }
    return releases;
  }
}
