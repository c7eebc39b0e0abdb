import * as v from 'valibot';
import { fields, filePath, integer, list, oneOf, type Schema, text } from '../validate.js';

/** Where keyboard and mouse events come from. */
export type InputBackend = 'evdev' | 'uiohook' | 'terminal' | 'pushed';

/** How `Input.open` sets an input up. */
export interface InputOptions {
  /** The default, `auto`, takes the first of evdev, uiohook, terminal and pushed that can work here. */
  backend?: InputBackend | 'auto';
  /** Events that may wait in each lane, and for `drain`: from 16 to 1,048,576. The default is 32,768. */
  capacity?: number;
  /** @internal A module to load in place of @julusian/midi. */
  midiDriver?: string;
}

/** A keyboard or a mouse. */
export interface InputDevice {
  /** What its events have as their `device`. With evdev, it is the path. */
  readonly id: string;
  /** For a person to read. */
  readonly name: string;
  /** One that has both keys and a pointer is a keyboard. */
  readonly type: 'keyboard' | 'mouse' | 'unknown';
}

/** A MIDI port of the system. */
export interface MidiPort {
  /** What its events have as their `device`. It is the name, numbered if another port has that too. */
  readonly id: string;
  /** As the system gives it. */
  readonly name: string;
}

/** What an input listens to. */
export interface InputSelection {
  /** Devices or their ids; with evdev, any paths. The default is every keyboard and mouse. */
  devices?: readonly (InputDevice | string)[];
  /** Ports or their ids. `{ virtual }` makes a port of that name for other programs. The default is none. */
  midiPorts?: readonly (MidiPort | string | { virtual: string })[];
}

/** A port as a child process is told of it. */
export interface PortChoice {
  readonly id: string;
  readonly isVirtual: boolean;
}

const MAX_CHOSEN = 64;

const has = (value: unknown, field: string) =>
  typeof value === 'object' && value !== null && field in value;

const idOf = (id: Schema<string>): Schema<string> => {
  const listed = v.pipe(
    v.object({ id }),
    v.transform((item) => item.id),
  );
  return v.lazy((value) => (has(value, 'id') ? listed : id));
};

/** @internal */
export const portChoice: Schema<PortChoice> = v.lazy((value) =>
  has(value, 'virtual')
    ? v.pipe(
        fields({ virtual: text(1, 63) }),
        v.transform(({ virtual }) => ({ id: virtual, isVirtual: true })),
      )
    : v.pipe(
        idOf(text(1, 1024)),
        v.transform((id) => ({ id, isVirtual: false })),
      ),
);

/** @internal */
export const midiDriver: Schema<string> = v.optional(filePath, '@julusian/midi');

/** @internal */
export const INPUT_OPTIONS = fields({
  backend: v.optional(oneOf('auto', 'evdev', 'uiohook', 'terminal', 'pushed'), 'auto'),
  capacity: v.optional(integer(16, 2 ** 20), 2 ** 15),
  midiDriver,
});

/** @internal */
export const SELECTION = fields({
  devices: v.optional(list(idOf(filePath), 0, MAX_CHOSEN)),
  midiPorts: v.optional(list(portChoice, 0, MAX_CHOSEN), []),
});
