// Plays the low-level MidicaPL that the writer uses, by the rules of Midica's own parser, and throws on
// whatever that parser would refuse. Times are Midica's ticks.
const TICKS = 480;
const SEMITONES = { c: 0, d: 2, e: 4, f: 5, g: 7, a: 9, b: 11 };

function check(condition, what) {
  if (!condition) throw new Error(`not MidicaPL: ${what}`);
}

function ticksOf(length) {
  if (length === '-') return 0;
  let ticks = 0;
  for (const summand of length.split('+')) {
    const parts = /^(\d+|[/*](?:1|2|4|8|16|32))(\.*)(t(?:(\d+):(\d+))?)?$/.exec(summand);
    check(parts, length);
    const [, base, dots, tuplet, count = 3, per = 2] = parts;
    const wholes = base[0] === '*' ? Number(base.slice(1)) : 1 / base.replace('/', '');
    ticks += Math.round(4 * TICKS * wholes * (2 - 2 ** -dots.length) * (tuplet ? per / count : 1));
  }
  return ticks;
}

function pitchOf(name) {
  if (/^\d+$/.test(name)) return Number(name);
  const parts = /^([a-g])([#b]?)(?:([+-])([2-5]?))?$/.exec(name);
  check(parts, name);
  const [, letter, sign, way, count] = parts;
  const octaves = way ? Number(way + (count || 1)) : 0;
  return 60 + 12 * octaves + SEMITONES[letter] + { '': 0, '#': 1, b: -1 }[sign];
}

export function playMidica(text) {
  const played = { notes: [], globals: [], lyrics: [], effects: [], meta: [], names: [] };
  const channels = new Map();
  let block;
  for (const line of text.split('\n').map((each) => each.split('//')[0].trim())) {
    if (line === '') continue;
    check(!line.includes('$'), `a variable in ${line}`);
    const [, first, second, rest] = /^(\S+)\s*(\S*)\s*(.*)$/s.exec(line);
    if (line === 'END') block = undefined;
    else if (block === 'META') played.meta.push([first, line.slice(first.length).trim()]);
    else if (block) {
      check(rest !== '' && !channels.has(first) && first < 16, line);
      channels.set(first, { time: 0, velocity: 64, ratio: 0.95, program: Number(second) });
      played.names.push(rest);
    } else if (line === 'META' || line === 'INSTRUMENTS') block = line;
    else if (first === 'INSTRUMENT') channels.get(second).program = Number(rest);
    else if (first === '*') {
      check(
        /^(tempo [1-9]\d*|time \d+\/\d+|key [a-g][#b]?\/(maj|min))$/.test(`${second} ${rest}`),
        line,
      );
      const time = Math.max(...Array.from(channels.values(), (channel) => channel.time));
      for (const channel of channels.values()) channel.time = time;
      played.globals.push([time, second, rest]);
    } else playCommand(channels.get(first), second, rest, played);
  }
  return played;
}

function playCommand(channel, what, rest, played) {
  const [, length, options] = /^(\S+)\s*(.*)$/s.exec(rest);
  const ticks = ticksOf(length);
  if (what.includes('(')) {
    const time = channel.time + (what.includes('.wait.') ? ticks : 0);
    played.effects.push([time, what.replace('.wait', '')]);
    return;
  }
  let stays = false;
  for (const option of options === '' ? [] : options.split(',')) {
    const [, name, value] = /^([vdml])(?:[=\s]+(.+))?$/s.exec(option.trim()) ?? [];
    check(name && (name === 'm') === (value === undefined), option);
    if (name === 'v') channel.velocity = Number(value);
    if (name === 'd') channel.ratio = parseFloat(value) / 100;
    if (name === 'l')
      played.lyrics.push([channel.time, value.replaceAll('_', ' ').replaceAll('\\c', ',')]);
    stays ||= name === 'm';
  }
  check(channel.velocity >= 1 && channel.velocity <= 127 && channel.ratio > 0, rest);
  const { time, velocity, program } = channel;
  const duration = Math.max(1, Math.round(ticks * channel.ratio));
  for (const name of what === '-' ? [] : what.split('/'))
    played.notes.push({ time, duration, pitch: pitchOf(name), velocity, program });
  if (!stays) channel.time += ticks;
}
