// Both ends of asking a short-lived process for the MIDI ports.
import { spawnSync } from 'node:child_process';
import { writeSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { RECORDS_FD } from '../../actors/input-child.js';
import { childEnvironment, START_LIMIT_MS } from '../../actors/spawn.js';
import { errorOf, type Failure, failureOf } from '../../actors/failure.js';
import { GroovelogError } from '../../errors.js';
import { mustBeInstalled } from '../optional-package.js';
import type { MidiPort } from '../options.js';
import { createPort, type Direction, lacksSequencer, portsOf } from './driver.js';

const ENTRY = fileURLToPath(new URL('../../../workers/midi-ports.js', import.meta.url));

export function listPorts(driver: string, direction: Direction): MidiPort[] {
  mustBeInstalled(driver, 'MIDI');
  const child = spawnSync(process.execPath, [ENTRY, driver, direction], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
    env: childEnvironment(),
    encoding: 'utf8',
    timeout: START_LIMIT_MS,
    killSignal: 'SIGKILL',
    windowsHide: true,
  });
  if (child.status !== 0) {
    const why = child.error?.message ?? child.signal ?? `exit status ${child.status}`;
    throw new GroovelogError('backend_error', `the MIDI ports could not be listed (${why})`);
  }
  const answer = JSON.parse(child.output[RECORDS_FD]!) as MidiPort[] | Failure;
  if (Array.isArray(answer)) return answer;
  throw errorOf(answer);
}

export function answerPortQuery([driver, direction]: string[]): void {
  let answer: MidiPort[] | Failure;
  try {
    answer = portsOf(createPort(driver!, direction as Direction));
  } catch (error) {
    // A machine with no sequencer has no ports, which is an answer.
    answer = lacksSequencer() ? [] : failureOf(error);
  }
  writeSync(RECORDS_FD, JSON.stringify(answer));
}
