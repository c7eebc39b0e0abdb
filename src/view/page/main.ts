import { whyBarred } from './commands.js';
import { showCommits } from './commits.js';
import { button, byId, setText } from './dom.js';
import { showInspector } from './inspector.js';
import { bindKeys } from './keys.js';
import { showChanges, showProblems } from './reports.js';
import { showScrubber } from './scrubber.js';
import { follow } from './server.js';
import { showStage } from './stage/stage.js';
import { isWritable, onUpdate, state, update } from './state.js';
import { startTheme } from './theme.js';
import { showTransport } from './transport.js';

startTheme();
showScrubber();
showCommits();
showChanges();
showProblems();
showInspector();
showTransport();
bindKeys(showStage());

const grid = byId<HTMLSelectElement>('grid');
grid.onchange = () => update({ grid: Number(grid.value) });
update({ grid: Number(grid.value) });

onUpdate(() => {
  setText('name', state.status!.name);
  setText('access', whyBarred());
  button('undo').disabled = button('redo').disabled = !isWritable();
});

follow(({ name, timelines }) => {
  document.title = `${name} · groovelog`;
  const [mix, notes] = timelines;
  update({ timeline: notes!.commits > 1 && notes!.commits >= mix!.commits ? 'notes' : 'mix' });
});
