// Entry point of the short-lived process that lists MIDI ports.
import { answerPortQuery } from '../src/input/midi/list-ports.js';

answerPortQuery(process.argv.slice(2));
