// The names by which Alda knows the General MIDI instruments.

/** What a part plays on. */
export interface AldaInstrument {
  /** Its full name, which starts with `midi-`. */
  name: string;
  /** From 0. */
  program: number;
  isDrum: boolean;
}

/**
 * In the order of programs, each with its main name first. Every name takes `midi-` before it, except
 * that one after `*` may also stand without it, and one after `=` stands only without it.
 */
// prettier-ignore
const NAMES = [
  'acoustic-grand-piano *piano', 'bright-acoustic-piano', 'electric-grand-piano', 'honky-tonk-piano',
  'electric-piano-1', 'electric-piano-2', '*harpsichord', 'clavi *clavinet',
  '*celesta *celeste', '*glockenspiel', '*music-box', '*vibraphone *vibes',
  '*marimba', '*xylophone', '*tubular-bells', '*dulcimer',
  'drawbar-organ', 'percussive-organ', 'rock-organ', 'church-organ =organ',
  'reed-organ', '*accordion', '*harmonica', 'tango-accordion',
  'acoustic-guitar-nylon =guitar *acoustic-guitar', 'acoustic-guitar-steel',
  'electric-guitar-jazz', '*electric-guitar-clean',
  'electric-guitar-palm-muted', '*electric-guitar-overdrive',
  '*electric-guitar-distorted', '*electric-guitar-harmonics',
  '*acoustic-bass =upright-bass', '*electric-bass-finger =electric-bass',
  '*electric-bass-pick', '*fretless-bass',
  'bass-slap', 'bass-pop', 'synth-bass-1', 'synth-bass-2',
  '*violin', '*viola', '*cello', '*contrabass *string-bass *arco-bass *double-bass',
  'tremolo-strings', 'pizzicato-strings', '*orchestral-harp *harp', '*timpani',
  'string-ensemble-1', 'string-ensemble-2', 'synth-strings-1', 'synth-strings-2',
  'choir-aahs', 'voice-oohs', 'synth-voice', 'orchestra-hit',
  '*trumpet', '*trombone', '*tuba', 'muted-trumpet',
  '*french-horn', 'brass-section', 'synth-brass-1', 'synth-brass-2',
  '*soprano-saxophone *soprano-sax', '*alto-saxophone *alto-sax',
  '*tenor-saxophone *tenor-sax', '*baritone-saxophone *baritone-sax *bari-sax',
  '*oboe', '*english-horn', '*bassoon', '*clarinet',
  '*piccolo', '*flute', '*recorder', '*pan-flute',
  '*bottle', '*shakuhachi', '*whistle', '*ocarina',
  '*square-lead *square *square-wave', '*saw-wave *sawtooth *saw-lead',
  '*calliope-lead *calliope', '*chiffer-lead *chiffer *chiff',
  '*charang', 'solo-vox', 'fifths sawtooth-fifths', 'bass-and-lead bass+lead',
  'synth-pad-new-age pad-new-age new-age-pad', 'synth-pad-warm pad-warm warm-pad',
  'synth-pad-polysynth pad-polysynth polysynth-pad', 'synth-pad-choir pad-choir choir-pad',
  'synth-pad-bowed pad-bowed bowed-pad pad-bowed-glass bowed-glass-pad',
  'synth-pad-metallic pad-metallic metallic-pad pad-metal metal-pad',
  'synth-pad-halo pad-halo halo-pad', 'synth-pad-sweep pad-sweep sweep-pad',
  'fx-rain rain fx-ice-rain ice-rain', 'fx-soundtrack soundtrack',
  'fx-crystal crystal', 'fx-atmosphere atmosphere',
  'fx-brightness brightness', 'fx-goblins goblins fx-goblin goblin',
  'fx-echoes echoes fx-echo-drops echo-drops', 'fx-sci-fi sci-fi',
  '*sitar', '*banjo', '*shamisen', '*koto',
  '*kalimba', '*bagpipes', 'fiddle', '*shehnai *shahnai *shenai *shanai',
  'tinkle-bell tinker-bell', 'agogo', '*steel-drums *steel-drum', 'woodblock',
  'taiko-drum', 'melodic-tom', 'synth-drum', 'reverse-cymbal',
  'guitar-fret-noise', 'breath-noise', 'seashore', 'bird-tweet',
  'telephone-ring', 'helicopter', 'applause', 'gunshot gun-shot',
];

function spellingsOf(entry: string): string[] {
  return entry.split(' ').flatMap((word) => {
    if (word.startsWith('=')) return [word.slice(1)];
    return word.startsWith('*') ? [`midi-${word.slice(1)}`, word.slice(1)] : [`midi-${word}`];
  });
}

let byName: Map<string, AldaInstrument> | undefined;

/** The instrument that has this among its names. */
export function aldaInstrument(name: string): AldaInstrument | undefined {
  byName ??= new Map(
    [...NAMES, '*percussion'].flatMap((entry, index) => {
      const [names, isDrum] = [spellingsOf(entry), index === NAMES.length];
      const instrument = { name: names[0]!, program: isDrum ? 0 : index, isDrum };
      return names.map((each) => [each, instrument] as const);
    }),
  );
  return byName.get(name);
}

/** The name to write for a program from 0 to 127: one without `midi-` where Alda has it. Drums are `percussion`. */
export function aldaInstrumentName(program: number): string {
  const names = spellingsOf(NAMES[program]!);
  return names.find((name) => !name.startsWith('midi-')) ?? names[0]!;
}
