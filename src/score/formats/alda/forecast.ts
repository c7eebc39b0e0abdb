// The least that an event will cost, told without playing it, so that a runaway is refused at once.
import type { Action, Captured, Cost } from './actions.js';

const STEP: Cost = { steps: 1, notes: 0 };
const NOTE: Cost = { steps: 1, notes: 1 };
/** It spreads to every sum, and is above no limit. */
const UNKNOWN: Cost = { steps: NaN, notes: NaN };

type Find = (name: string) => Captured | undefined;

/** `find` gives the values that variables have now. */
export function costOf(event: Action, find: Find): Cost {
  switch (event.type) {
    case 'note':
      return NOTE;
    case 'definition':
      // It may change what the variables around it cost.
      return UNKNOWN;
    case 'variable':
      return find(event.name)?.cost ?? STEP;
    case 'captured':
      return event.cost;
    case 'ending':
      return Number.isNaN(costOf(event.event, find).steps) ? UNKNOWN : STEP;
    case 'repeat': {
      const { steps, notes } = costOf(event.event, find);
      return { steps: steps * event.times, notes: notes * event.times };
    }
    default:
      return 'events' in event ? costOfAll(event.events, find) : STEP;
  }
}

export function costOfAll(events: Action[], find: Find): Cost {
  const total = { ...STEP };
  for (const event of events) {
    const { steps, notes } = costOf(event, find);
    total.steps += steps;
    total.notes += notes;
  }
  return total;
}
