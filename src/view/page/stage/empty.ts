// What to do next, where there is nothing to draw.
import { byId, setText } from '../dom.js';
import { isWritable, latest, shown } from '../state.js';

const COMMANDS = [
  'groovelog import <project> chart.osu',
  'groovelog add <project> --music song.ogg',
  `groovelog add <project> '{"type":"tempo","at":0,"bpm":120}' \\`,
  `  '{"type":"load","at":0,"deck":1,"title":"song"}' \\`,
  `  '{"type":"unload","at":64,"deck":1}'`,
].join('\n');

export function showEmptiness(isEmpty: boolean): void {
  byId('empty').hidden = !isEmpty;
  const isPast = shown() < latest();
  const add = isWritable() ? 'Double-click a rail to add a note, or fill' : 'Fill';
  setText('empty-title', isPast ? 'No rows at this event' : 'No rows yet');
  setText(
    'empty-text',
    isPast
      ? 'Drag the slider to the right to watch the project grow.'
      : `${add} the project from a terminal. This page follows along.`,
  );
  setText('empty-commands', isPast ? '' : COMMANDS);
}
