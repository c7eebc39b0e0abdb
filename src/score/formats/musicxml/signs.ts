// Repeats, endings and jumps, wherever MusicXML puts them.
import type { Source } from '../../source.js';
import { settingOf, toPasses } from './values.js';
import type { Signpost, Signs } from './written.js';
import type { Element } from './xml.js';

export type Post = Omit<Signpost, 'measure'>;

const JUMP = /^(?:(d\.? ?c\.?|da capo)|d\.? ?s\.?|dal segno)(?: al (?:fine|(?:la )?coda))?\.?$/;

export const isOrder = (post: Post | undefined): boolean =>
  post?.side === 'end' && !post.signs.fine;

const atStart = (signs: Signs): Post => ({ at: 0, side: 'start', signs });
const atEnd = (signs: Signs): Post => ({ at: Infinity, side: 'end', signs });

/** `cursor` is where it comes among the notes. */
export function readBarline(barline: Element, cursor: number, source: Source): Post[] {
  const { location, segno, coda } = barline.attributes;
  const at = location === 'left' ? 0 : location === 'middle' ? cursor : Infinity;
  const posts: Post[] = [];
  // With no location it is the right barline, unless it opens something before any note.
  const opens = (signs: Signs, isPrinted = false) =>
    posts.push({ at: !location && cursor === 0 ? 0 : at, side: 'start', signs, isPrinted });
  const closes = (signs: Signs) => posts.push({ at, side: 'end', signs });

  if (segno !== undefined || barline.child('segno')) opens({ segno: segno ?? '' }, !segno);
  if (coda !== undefined || barline.child('coda')) opens({ coda: coda ?? '' }, !coda);
  for (const ending of barline.all('ending')) {
    const passes = toPasses(ending.attributes.number) ?? toPasses(ending.text);
    if (ending.attributes.type !== 'start') closes({ stopsEnding: passes ?? [] });
    else if (passes) opens({ startsEnding: passes });
    else source.warn('an ending has no number, and is played every time', ending.offset);
  }
  for (const repeat of barline.all('repeat')) {
    if (repeat.attributes.direction === 'forward') opens({ opensRepeat: true });
    else {
      const times = settingOf(repeat, 'times', [0, Infinity], source);
      closes({
        closesRepeat: true,
        // The specification is silent, and this is how MuseScore, Verovio and MusPy play it.
        sharesOpening: true,
        ...(times !== undefined && { times: Math.round(times) }),
        ...(repeat.attributes['after-jump'] === 'yes' && { repeatsAfterJump: true }),
      });
    }
  }
  return posts;
}

/** Programs put these anywhere in their measure, so a target is its start and a jump its end. */
export function readJumps({ attributes }: Element): Post[] {
  const { segno, coda, dacapo, dalsegno, tocoda, fine } = attributes;
  const targets: Signs = {
    ...(segno !== undefined && { segno }),
    ...(coda !== undefined && { coda }),
    ...(attributes['forward-repeat'] === 'yes' && { opensRepeat: true }),
  };
  const jumps: Signs = {
    ...(dacapo === 'yes' && { daCapo: true }),
    ...(dalsegno !== undefined && { dalSegno: dalsegno }),
    ...(tocoda !== undefined && { toCoda: tocoda }),
    ...(fine !== undefined && fine !== 'no' && { fine: true }),
  };
  const posts = Object.keys(targets).length > 0 ? [atStart(targets)] : [];
  if (Object.keys(jumps).length === 0) return posts;
  const jumpPasses = toPasses(attributes['time-only']);
  return [...posts, atEnd({ ...jumps, ...(jumpPasses && { jumpPasses }) })];
}

/** What a symbol, or words that are nothing but a direction such as `D.S. al Coda`, tell a player. */
export function readPrintedJump(name: string, text: string): Post | undefined {
  const words = name === 'words' ? text.toLowerCase().replace(/\s+/g, ' ') : name;
  const jump = JUMP.exec(words);
  let post: Post | undefined;
  if (jump) post = atEnd(jump[1] ? { daCapo: true } : { dalSegno: '' });
  else if (/^fine\.?$/.test(words)) post = atEnd({ fine: true });
  else if (/^(?:to|al|alla) coda\.?$/.test(words)) post = atEnd({ toCoda: '' });
  else if (words === 'coda') post = atStart({ coda: '' });
  else if (words === 'segno') post = atStart({ segno: '' });
  return post && { ...post, isPrinted: true };
}
