// Pairs repeat signs with each other and with their endings.

/** The repeat signs on one written bar. */
export interface RepeatSigns {
  /** `|:` at its start. */
  opensRepeat?: boolean;
  /** `:|` at its end. With no `|:` open, it goes back to the end of the last repeat, or to the start. */
  closesRepeat?: boolean;
  /** With no `|:` open, it goes back to the start of the last repeat instead, which is not taken again. */
  sharesOpening?: boolean;
  /** How often that repeat is played in all. Without it: twice, or as its endings need. */
  times?: number;
  /** Whether that repeat is taken after a D.C. or D.S. too. */
  repeatsAfterJump?: boolean;
  /** The passes that it is played on, from 1. Every bar under an ending's bracket has them. */
  endings?: readonly number[];
}

/** A passage that is played several times. Its places are indexes of bars. */
export interface Repeat {
  start: number;
  /** Its last bar, with its endings. */
  end: number;
  times: number;
  /** The bars that lead back to its start. */
  closes: Set<number>;
  firstClose: number | undefined;
  isTakenAfterJump: boolean;
  /** Whether it is played straight through when a repeat around it comes back to it. */
  isTakenOnce: boolean;
  /** Infinite where it has no endings. */
  endingsStart: number;
  /** The first bar of each pass's ending. */
  endings: Map<number, number>;
  endingEnds: Set<number>;
  /** Where a pass that has no ending goes on. */
  exit: number;
  outer?: Repeat;
}

interface Bracket {
  start: number;
  end: number;
  passes: readonly number[];
  /** The repeats that open and close under it. */
  inner: { start: number; end: number }[];
}

/** The innermost repeat around each bar. `leaves` tells a bar that jumps back by other means. */
export function findRepeats<Bar extends RepeatSigns>(
  bars: readonly Bar[],
  leaves: (bar: Bar) => boolean,
  warn: (cause: string, index: number) => void,
): (Repeat | undefined)[] {
  const groups = groupBrackets(bars);
  const repeats: Repeat[] = [];
  const open: number[] = [];
  const startOfNext = () => open.pop() ?? (repeats.at(-1)?.end ?? -1) + 1;

  for (let index = 0; index < bars.length; index++) {
    if (bars[index]!.opensRepeat) open.push(index);
    const group = groups.get(index);
    if (!group) {
      const { closesRepeat, sharesOpening } = bars[index]!;
      if (!closesRepeat) continue;
      const shared = sharesOpening && open.length === 0 ? repeats.at(-1) : undefined;
      if (shared) {
        warn('a repeat has no opening sign, and goes back as far as the one before', index);
        shared.isTakenOnce = true;
      }
      repeats.push(plainRepeat(bars, shared?.start ?? startOfNext(), index));
      continue;
    }
    const last = group.at(-1)!;
    const closes = ({ end }: Bracket) => Boolean(bars[end]!.closesRepeat);
    if (!group.some((each) => closes(each) || (each !== last && leaves(bars[each.end]!)))) {
      warn('an ending has no repeat sign, and is played every time', index);
      continue;
    }
    if (group[0]!.inner[0]?.start === index) open.pop();
    const start = group.some(closes) ? startOfNext() : index;
    // The last ending leads on to what follows, so signs in it belong to other repeats.
    const opensNext = bars.slice(last.start, last.end + 1).some((bar) => bar.opensRepeat);
    const isWayOut = group.length > 1 && (opensNext || !closes(last) || open.length > 0);
    const repeat = repeatWithEndings(bars, start, group, isWayOut);
    if (isWayOut && opensNext) repeat.end = last.start - 1;
    for (const inner of group.flatMap((bracket) => bracket.inner))
      if (inner.end < repeat.end) repeats.push(plainRepeat(bars, inner.start, inner.end));
    repeats.push(repeat);
    if (isWayOut && !opensNext && closes(last))
      repeats.push(plainRepeat(bars, startOfNext(), last.end));
    index = repeat.end;
  }
  return nest(repeats, bars.length);
}

function plainRepeat(bars: readonly RepeatSigns[], start: number, end: number): Repeat {
  return {
    start,
    end,
    times: bars[end]!.times ?? 2,
    closes: new Set([end]),
    firstClose: end,
    isTakenAfterJump: Boolean(bars[end]!.repeatsAfterJump),
    isTakenOnce: false,
    endingsStart: Infinity,
    endings: new Map(),
    endingEnds: new Set(),
    exit: end + 1,
  };
}

function repeatWithEndings(
  bars: readonly RepeatSigns[],
  start: number,
  group: readonly Bracket[],
  isWayOut: boolean,
): Repeat {
  const last = group.at(-1)!;
  const repeat: Repeat = {
    ...plainRepeat(bars, start, last.end),
    times: 1,
    closes: new Set(),
    firstClose: undefined,
    endingsStart: group[0]!.start,
    exit: isWayOut ? last.start : last.end + 1,
  };
  for (const bracket of group) {
    const { closesRepeat, times, repeatsAfterJump } = bars[bracket.end]!;
    const goesBack = Boolean(closesRepeat) && !(isWayOut && bracket === last);
    repeat.endingEnds.add(bracket.end);
    for (const pass of bracket.passes) {
      repeat.endings.set(pass, bracket.start);
      repeat.times = Math.max(repeat.times, pass, goesBack ? (times ?? pass + 1) : 0);
    }
    if (!goesBack) continue;
    repeat.closes.add(bracket.end);
    repeat.firstClose ??= bracket.end;
    repeat.isTakenAfterJump ||= Boolean(repeatsAfterJump);
  }
  return repeat;
}

/** The endings that are choices of one repeat, by the first of their bars. */
function groupBrackets(bars: readonly RepeatSigns[]): Map<number, Bracket[]> {
  const groups = new Map<number, Bracket[]>();
  let group: Bracket[] = [];
  let taken = new Set<number>();
  for (const bracket of findBrackets(bars)) {
    if (group.at(-1)?.end !== bracket.start - 1 || bracket.passes.some((pass) => taken.has(pass))) {
      groups.set(bracket.start, (group = []));
      taken = new Set();
    }
    group.push(bracket);
    for (const pass of bracket.passes) taken.add(pass);
  }
  return groups;
}

function findBrackets(bars: readonly RepeatSigns[]): Bracket[] {
  const brackets: Bracket[] = [];
  // The last bracket, until a repeat sign ends it, and the repeats that are open under it.
  let unclosed: Bracket | undefined;
  let opens: number[] = [];
  for (const [index, { endings, opensRepeat, closesRepeat }] of bars.entries()) {
    const next = bars[index + 1]?.endings ?? [];
    if (endings?.length) {
      if (unclosed?.end !== index - 1 || !isSame(unclosed.passes, endings)) {
        brackets.push((unclosed = { start: index, end: index, passes: endings, inner: [] }));
        opens = [];
      }
      unclosed.end = index;
      if (opensRepeat) opens.push(index);
      if (closesRepeat && opens.length > 0 && isSame(next, endings)) {
        unclosed.inner.push({ start: opens.pop()!, end: index });
        continue;
      }
    } else if (opensRepeat) unclosed = undefined;
    else if (unclosed && closesRepeat && opens.length === 0) {
      // A bracket is often drawn over only the first bars of its ending.
      const first = unclosed.passes[0]!;
      if (first === 1 || first < (next[0] ?? 0)) unclosed.end = index;
    }
    if (closesRepeat) unclosed = undefined;
  }
  return brackets;
}

const isSame = (a: readonly number[], b: readonly number[]) =>
  a === b || (a.length === b.length && a.every((pass, i) => pass === b[i]));

/** The repeats are in the order of their ends, an inner one before its outer. */
function nest(repeats: Repeat[], length: number): (Repeat | undefined)[] {
  const innermost = Array.from<Repeat | undefined>({ length });
  let around: Repeat | undefined;
  for (let index = length - 1; index >= 0; index--) {
    while (around && around.start > index) around = around.outer;
    while (repeats.at(-1)?.end === index) {
      const repeat = repeats.pop()!;
      if (around) repeat.outer = around;
      around = repeat;
    }
    innermost[index] = around;
  }
  return innermost;
}
