// The commands for parameters, and for the effects that they drive.
import { GroovelogError, quote } from '../../errors.js';
import type { EffectSettings } from '../../mix/live/settings.js';
import type { LiveEffect } from '../../player/channel.js';
import type { ParameterInfo } from '../language.js';
import { portNamed, VIRTUAL_PORT } from '../routing.js';
import type { LiveSession } from '../session.js';
import { type Command, numberIn, wordsOf } from './command.js';

/** The fields of an effect whose values are words. Any other word is a parameter's name. */
const CHOICES = ['mode', 'band'];

const effects = new WeakMap<LiveSession, Map<string, LiveEffect>>();

function describe({ name, value, min, max, midi, osc }: ParameterInfo): string {
  const bindings = [midi && `controller ${midi.controller} on channel ${midi.channel}`, osc].filter(
    Boolean,
  );
  return `${name} = ${Number(value.toPrecision(6))}  (${[`${min} to ${max}`, ...bindings].join(', ')})`;
}

function addEffect(session: LiveSession, type: string, assignments: string[]): LiveEffect {
  const settings = new Map<string, unknown>([['type', type]]);
  const driven = new Map<string, string>();
  for (const assignment of assignments) {
    const [, field, value] = /^(\w+)=(.+)$/.exec(assignment) ?? [];
    if (!field || !value)
      throw new GroovelogError('invalid_argument', `give FIELD=VALUE, not ${quote(assignment)}`);
    if (CHOICES.includes(field)) settings.set(field, value);
    else if (Number.isFinite(Number(value))) settings.set(field, Number(value));
    else settings.set(field, session.parameters.get(driven.set(field, value).get(field)!));
  }
  const effect: LiveEffect = session.player.master.addEffect(
    Object.fromEntries(settings) as EffectSettings,
  );
  try {
    for (const [field, name] of driven) session.parameters.drive(name, effect, field as 'type');
    return effect;
  } catch (error) {
    effect.remove();
    throw error;
  }
}

export const PARAMETER_COMMANDS: Command[] = [
  {
    names: ['define'],
    takes: 'NAME [MIN MAX [DEFAULT]] [int|bool]',
    meaning: 'make a parameter',
    run({ session }, argument) {
      const [name, ...rest] = wordsOf(argument);
      const type = /^(float|int|bool)$/.test(rest.at(-1) ?? '') ? (rest.pop() as 'int') : undefined;
      const [min, max, initial] = rest.map((word) =>
        numberIn(word, 'each of MIN, MAX and DEFAULT'),
      );
      session.parameters.define(name!, { type, min, max, default: initial });
    },
  },
  {
    names: ['param', 'params'],
    takes: '[NAME [VALUE]]',
    meaning: 'list the parameters, or show or set one',
    completes: 'parameter',
    run(desk, argument) {
      const { parameters } = desk.session;
      const [name, value] = wordsOf(argument);
      if (name) parameters.set(name, value ? numberIn(value, 'the value') : parameters.get(name));
      const shown = parameters.list().filter((each) => !name || each.name === name);
      desk.say(...(shown.length > 0 ? shown.map(describe) : ['There is no parameter']));
    },
  },
  {
    names: ['bind'],
    takes: 'NAME [CHANNEL CONTROLLER | /ADDRESS]',
    meaning: 'have a MIDI controller or an OSC address move a parameter, or neither',
    completes: 'parameter',
    run({ session: { parameters } }, argument) {
      const [name = '', first, second] = wordsOf(argument);
      if (first?.startsWith('/')) return parameters.bindOsc(name, first);
      if (!first) parameters.bindOsc(name);
      const controller = first
        ? {
            channel: numberIn(first, 'the channel'),
            controller: numberIn(second, 'the controller'),
          }
        : undefined;
      return parameters.bindMidi(name, controller);
    },
  },
  {
    names: ['listen'],
    takes: '[PORT|virtual|off]',
    meaning: 'take controllers from a MIDI input',
    run({ session }, port) {
      if (port === 'off') return session.listenToMidi();
      return session.listenToMidi(
        port === 'virtual' ? { virtual: VIRTUAL_PORT } : portNamed(port || undefined),
      );
    },
  },
  {
    names: ['effect'],
    takes: 'TYPE FIELD=VALUE… | TYPE off',
    meaning: 'put an effect on the synth; a value may be a parameter',
    run({ session }, argument) {
      const [type = '', ...assignments] = wordsOf(argument);
      const own = effects.get(session) ?? effects.set(session, new Map()).get(session)!;
      const effect =
        assignments.join() === 'off' ? undefined : addEffect(session, type, assignments);
      own.get(type)?.remove();
      if (effect) own.set(type, effect);
      else if (!own.delete(type))
        throw new GroovelogError('not_found', `there is no effect ${quote(type)}`);
    },
  },
];
