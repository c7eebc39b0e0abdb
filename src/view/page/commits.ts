// The commit graph of the chosen timeline.
import { button, byId, make, makeSvg } from './dom.js';
import { counted, shortId, when } from './format.js';
import { List } from './list.js';
import { moment, withMoment } from './moment.js';
import type { CommitItem, Link, Slice } from './protocol.js';
import { isWritable, latest, onUpdate, state, update } from './state.js';
import { hue } from './theme.js';

const [ROW, LANE] = [46, 13];
const NAMES: Record<string, string> = { mix: 'Mix', notes: 'Notes', kv: 'Keys' };

export function showCommits(): void {
  const select = byId<HTMLSelectElement>('timeline');
  const list = new List<CommitItem>({
    name: 'commits',
    rowHeight: ROW,
    fill,
    look: () => state.base,
    onChoose,
  });
  let [total, timeline, marked] = [0, state.timeline, ''];
  select.onchange = () => update({ timeline: select.value, base: undefined });

  onUpdate(() => {
    const { timelines } = state.status!;
    for (const [i, { name, commits }] of timelines.entries()) {
      const text = `${NAMES[name] ?? name.replace('music:', 'Music: ')} · ${counted(commits - 1, 'commit')}`;
      if (!select.options[i]) select.add(new Option(text, name));
      else if (select.options[i].text !== text) select.options[i].text = text;
    }
    if (select.value !== state.timeline) select.value = state.timeline;
    const { commits } = timelines.find(({ name }) => name === state.timeline)!;
    list.resize(commits, timeline === state.timeline ? commits - total : 0);
    [total, timeline] = [commits, state.timeline];

    const commit = moment.value?.commit;
    // An answer about the newest event is out of date if the head has moved on since.
    const isCurrent = moment.isFresh && (state.at !== undefined || commit?.isHead);
    if (commit && (isCurrent || state.isScrubbing)) {
      // New commits of another program do not pull the list away from what is being read in it.
      const choice = `${state.at} ${timeline}`;
      list.mark(commit.index, choice !== marked || state.isScrubbing);
      marked = choice;
    }
    list.show({ timeline, latest: latest() });
    button('go').disabled = !isWritable() || commit?.isHead !== false;
    button('tag').disabled = !isWritable();
    button('compare').ariaPressed = String(state.base !== undefined);
  });
}

let anchor: number | undefined;

/** With Shift, the older of the two commits is the base and the newer one is shown. */
function onChoose({ sequence }: CommitItem, isExtending: boolean): void {
  const pin = (at: number) => (at === latest() ? undefined : at);
  if (!isExtending) {
    anchor = sequence;
    return update({ at: pin(sequence), base: undefined });
  }
  withMoment(({ commit }) => {
    if (state.base === undefined || (anchor !== state.base && anchor !== commit.sequence))
      anchor = commit.sequence;
    const [older, newer] = [Math.min(anchor!, sequence), Math.max(anchor!, sequence)];
    update({ at: pin(newer), base: older === newer ? undefined : older });
  });
}

function fill(commit: CommitItem, { items }: Slice<CommitItem>): Node[] {
  const { id, sequence, author, time, message, tags, isHead } = commit;
  const chips = [
    ...(isHead ? [make('span', 'chip head', 'head')] : []),
    ...tags.slice(0, 3).map((tag) => make('span', 'chip', tag)),
  ];
  const by = sequence === 0 ? 'the empty start' : `${author} · ${when(time)}`;
  const body = make(
    'div',
    sequence === state.base ? 'commit base' : 'commit',
    make('p', '', ...chips, make('span', 'text', message)),
    make('p', 'muted', make('code', '', shortId(id)), make('span', 'text', by)),
  );
  body.title = [message, ...tags.map((tag) => `tag: ${tag}`)].join('\n');
  const widest = Math.max(...items.map(({ lane, below }) => Math.max(lane, ...below.flat())));
  return [drawGraph(commit, widest + 1), body];
}

function drawGraph({ lane, above, below, isHead }: CommitItem, lanes: number): SVGElement {
  const graph = makeSvg('svg', {
    class: 'graph',
    width: lanes * LANE,
    height: ROW,
    'aria-hidden': 'true',
  });
  const x = (each: number) => (each + 0.5) * LANE;
  const add = (shape: SVGElement, colour: number) => {
    shape.style.color = `var(--${hue(colour)})`;
    graph.append(shape);
  };
  const draw = ([from, to]: Link, top: number) => {
    const [middle, bottom] = [top + ROW / 4, top + ROW / 2];
    const d = `M${x(from)} ${top}C${x(from)} ${middle} ${x(to)} ${middle} ${x(to)} ${bottom}`;
    add(makeSvg('path', { d }), Math.max(from, to));
  };
  for (const link of above) draw(link, 0);
  for (const link of below) draw(link, ROW / 2);
  add(
    makeSvg('circle', {
      class: isHead ? 'head' : '',
      cx: x(lane),
      cy: ROW / 2,
      r: isHead ? 4.5 : 3,
    }),
    lane,
  );
  return graph;
}
