// The event that is shown, with the commit that it left the chosen timeline at.
import type { Moment } from './protocol.js';
import { Resource } from './server.js';
import { latest, onUpdate, shown, state } from './state.js';

export const moment = new Resource<Moment>('moment');

const waiting: ((moment: Moment) => void)[] = [];

function ask(): void {
  moment.want({ at: shown(), timeline: state.timeline, latest: latest() });
  if (moment.isFresh) for (const call of waiting.splice(0)) call(moment.value!);
}

onUpdate(ask);

/** A key that is pressed right after a choice must act on that choice, and not on the one before. */
export function withMoment(call: (moment: Moment) => void): void {
  waiting.push(call);
  ask();
}
