// The commands that work on the record of the performance.
import { counted } from '../../errors.js';
import { formatFor, writeScore } from '../../score/files.js';
import { shortId } from '../../projections/commit-id.js';
import type { LiveSession } from '../session.js';
import { type Command, numberIn } from './command.js';
import { pathIn } from './sound-commands.js';

const USUAL_LOG = 20;

/** Undone commits come before it in the log, and there are seldom many. */
function latest(session: LiveSession): string | undefined {
  for (let limit = USUAL_LOG; ; limit *= 8) {
    const log = session.log({ limit });
    const found = log.find(({ isActive }) => isActive);
    if (found || log.length < limit) return found?.message;
  }
}

export const HISTORY_COMMANDS: Command[] = [
  {
    names: ['undo'],
    meaning: 'take back the latest change',
    async run(desk) {
      const before = latest(desk.session);
      if (!(await desk.session.undo())) return desk.say('Nothing to undo');
      desk.say(`Undid ${before}`);
    },
  },
  {
    names: ['redo'],
    meaning: 'restore the change that was undone last',
    run: async (desk) =>
      desk.say((await desk.session.redo()) ? `Redid ${latest(desk.session)}` : 'Nothing to redo'),
  },
  {
    names: ['log'],
    takes: '[COUNT]',
    meaning: 'list the latest changes; * marks those in force',
    run(desk, argument) {
      const log = desk.session.log({
        limit: argument ? numberIn(argument, 'the count') : USUAL_LOG,
      });
      if (log.length === 0) desk.say('Nothing has been evaluated');
      for (const { id, at, message, isActive } of log)
        desk.say(
          `${isActive ? '*' : ' '} ${shortId(id)}  beat ${String(Number(at.toFixed(2))).padEnd(6)} ${message}`,
        );
    },
  },
  {
    names: ['go'],
    takes: 'COMMIT',
    meaning: 'go to any change of the log, on any branch',
    async run(desk, commit) {
      await desk.session.go(commit);
      desk.say(`At ${latest(desk.session)}`);
    },
  },
  {
    names: ['new'],
    meaning: 'start the language afresh, with a new score',
    run: ({ session }) => session.reset(),
  },
  {
    names: ['text'],
    meaning: "print the language's code so far",
    run: async (desk) =>
      desk.say(...((await desk.session.inspect('text')) as string).split(/\r?\n/).slice(0, -1)),
  },
  {
    names: ['export'],
    takes: 'FILE',
    meaning: 'write the performance as MIDI, or any other score format',
    completes: 'file',
    async run(desk, argument) {
      const path = pathIn(argument);
      const options = { onWarning: (text: string) => desk.warn(text) };
      const format = formatFor(path);
      const score = await desk.session.exportScore(options);
      await writeScore(score, path, { ...options, format });
      const notes = score.tracks.reduce((sum, { notes }) => sum + notes.length, 0);
      desk.say(`${path}: ${counted(notes, 'note')}`);
    },
  },
];
