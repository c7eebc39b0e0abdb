// A session's choice of synth, MIDI output and MIDI input.
import type { Subscription } from 'rxjs';
import { asGroovelogError, GroovelogError, quote } from '../errors.js';
import type { Input } from '../input/input.js';
import { listPorts } from '../input/midi/list-ports.js';
import type { MidiPort } from '../input/options.js';
import { midiDriver } from '../input/options.js';
import { settingsOf, type SoundFontSource, synthFields } from '../score/synth/settings.js';
import { parse } from '../validate.js';
import type { LiveParameters } from './parameters.js';
import type { Phrase } from './phrase.js';
import type { Outputs } from './sound/outputs.js';

/** A port as itself, by its number in the list, by its id or a part of that, or a virtual one to make. */
export type PortName = MidiPort | number | string | { virtual: string };

export const VIRTUAL_PORT = 'groovelog';

export class Routing {
  readonly #outputs: Outputs;
  readonly #parameters: LiveParameters;
  readonly #driver: string;
  readonly #onError: (error: GroovelogError) => void;
  #input: { input: Input; subscription: Subscription } | undefined;

  constructor(
    outputs: Outputs,
    parameters: LiveParameters,
    driver: string | undefined,
    onError: (error: GroovelogError) => void,
  ) {
    this.#outputs = outputs;
    this.#parameters = parameters;
    this.#driver = parse(midiDriver, driver, 'midiDriver');
    this.#onError = onError;
  }

  ports(direction: 'Input' | 'Output'): MidiPort[] {
    return listPorts(this.#driver, direction);
  }

  async useSynth(soundFont?: SoundFontSource | readonly SoundFontSource[]): Promise<void> {
    const { settings } = this.#outputs.player.session;
    if (parse(synthFields.soundFont, soundFont, 'the SoundFont') !== undefined)
      await this.#outputs.loadSynth(settingsOf({ ...settings, soundFont }));
    await this.#outputs.switchTo();
  }

  async useMidi(name: PortName): Promise<void> {
    const { MidiOutput } = await import('../input/midi/output.js');
    await this.#outputs.switchTo(
      await MidiOutput.open(this.#find(name, 'Output'), { midiDriver: this.#driver }),
    );
  }

  /** With no port, it stops listening. */
  async listen(name?: PortName): Promise<void> {
    const old = this.#input;
    this.#input = name === undefined ? undefined : await this.#open(this.#find(name, 'Input'));
    old?.subscription.unsubscribe();
    await old?.input.close();
  }

  /** Does what an evaluation asks, and gives a warning for each request that fails. */
  async obey(phrase: Phrase, panic: () => void): Promise<string[]> {
    const warnings: string[] = [];
    for (const { command, argument } of phrase.requests) {
      try {
        if (command === 'panic') panic();
        if (command === 'list')
          phrase.output += listOf(this.ports('Output'))
            .map((line) => `${line}\n`)
            .join('');
        if (command === 'sf') await this.useSynth(argument);
        if (command === 'midi') await this.useMidi(portNamed(argument));
        const virtual = argument || VIRTUAL_PORT;
        if (command === 'virtual' && this.#outputs.midiPort !== virtual)
          await this.useMidi({ virtual });
      } catch (error) {
        warnings.push(asGroovelogError(error).message);
      }
    }
    return warnings;
  }

  async #open(port: MidiPort | string | { virtual: string }) {
    const { Input } = await import('../input/input.js');
    const input = await Input.open({ backend: 'pushed', midiDriver: this.#driver });
    try {
      input.configure({ midiPorts: [port] });
      await input.run();
    } catch (error) {
      await input.close();
      throw error;
    }
    input.errors$.subscribe(this.#onError);
    const subscription = input.events$.subscribe((event) => {
      if (event.type === 'controller')
        this.#parameters.hearController(event.channel, event.controller, event.value);
    });
    return { input, subscription };
  }

  #find(name: PortName, direction: 'Input' | 'Output'): MidiPort | { virtual: string } {
    if (typeof name !== 'number' && typeof name !== 'string') return name;
    const ports = this.ports(direction);
    const found =
      typeof name === 'number'
        ? ports[name]
        : (ports.find(({ id }) => id === name) ??
          ports.find(({ id }) => id.toLowerCase().includes(name.toLowerCase())));
    if (found) return found;
    const known =
      ports.length === 0
        ? 'there is none at all'
        : `there is ${ports.map(({ id }, i) => `${i} ${quote(id)}`).join(', ')}`;
    const wanted = typeof name === 'number' ? name : quote(name);
    throw new GroovelogError(
      'not_found',
      `there is no MIDI ${direction.toLowerCase()} ${wanted}; ${known}`,
    );
  }
}

/** A port as a person types it. The default is the first. */
export const portNamed = (text = '0'): number | string =>
  /^\d+$/.test(text) ? Number(text) : text;

export const listOf = (ports: readonly MidiPort[]): string[] =>
  ports.length === 0 ? ['There is no MIDI port'] : ports.map(({ id }, i) => `${i}  ${id}`);
