// Words that print, and that reach the session's parameters and outputs.
import type { StageRequest } from '../../../language.js';
import { CHAR, COUNT, type Kind, NUMBER, STRING } from '../kinds.js';
import type { Machine, Words } from '../machine.js';
import { Float, show, Word } from '../values.js';
import { unary } from './define.js';

const PARAMETER: Kind<string> = {
  wants: "a parameter's name",
  read: (value) => (value instanceof Word ? value.name : STRING.read(value)),
};
const PORT: Kind<string> = {
  wants: "a port's number or name",
  read: (value) => STRING.read(value) ?? COUNT.read(value)?.toString(),
};

function request(m: Machine, command: StageRequest, argument?: string): void {
  m.hasActed = true;
  m.stage.request(command, argument);
}

export const SESSION_WORDS: Words = {
  '.'({ stack, stage }) {
    // A value at a time, so that the limit on output stops a vast stack early.
    stage.print('[');
    for (const [index, value] of [...stack].reverse().entries())
      stage.print(index === 0 ? show(value) : ` ${show(value)}`);
    stage.print(']\n');
  },
  put: (m) => m.stage.print(`${show(m.pop())}\n`),
  putch: (m) => m.stage.print(m.take(CHAR).text),
  putchars: (m) => m.stage.print(m.take(STRING)),
  newline: (m) => m.stage.print('\n'),

  param: unary(PARAMETER, (name, m) => new Float(m.stage.parameter(name))),
  'param!'(m) {
    const [value, name] = m.takeAll(NUMBER, PARAMETER);
    m.hasActed = true;
    m.stage.setParameter(name, value);
  },
  'param-list'({ stage }) {
    const parameters = stage.parameters();
    if (parameters.length === 0) stage.print('There are no parameters.\n');
    for (const { name, value, min, max } of parameters)
      stage.print(`${name} = ${value} (${min} to ${max})\n`);
  },

  'midi-list': (m) => m.stage.request('list'),
  'midi-open': (m) => request(m, 'midi', m.take(PORT)),
  'midi-virtual': (m) => request(m, 'virtual'),
  'midi-panic': (m) => request(m, 'panic'),
  /** The reader has put the port's name, or an empty string, before it. */
  ':virtual': (m) => request(m, 'virtual', m.take(STRING) || undefined),
};
