// The names that General MIDI gives to numbers.
import { integer, parse } from '../validate.js';

// prettier-ignore
const PROGRAMS = [
  'Acoustic Grand Piano', 'Bright Acoustic Piano', 'Electric Grand Piano', 'Honky-tonk Piano',
  'Electric Piano 1', 'Electric Piano 2', 'Harpsichord', 'Clavi',
  'Celesta', 'Glockenspiel', 'Music Box', 'Vibraphone',
  'Marimba', 'Xylophone', 'Tubular Bells', 'Dulcimer',
  'Drawbar Organ', 'Percussive Organ', 'Rock Organ', 'Church Organ',
  'Reed Organ', 'Accordion', 'Harmonica', 'Tango Accordion',
  'Acoustic Guitar (nylon)', 'Acoustic Guitar (steel)', 'Electric Guitar (jazz)', 'Electric Guitar (clean)',
  'Electric Guitar (muted)', 'Overdriven Guitar', 'Distortion Guitar', 'Guitar Harmonics',
  'Acoustic Bass', 'Electric Bass (finger)', 'Electric Bass (pick)', 'Fretless Bass',
  'Slap Bass 1', 'Slap Bass 2', 'Synth Bass 1', 'Synth Bass 2',
  'Violin', 'Viola', 'Cello', 'Contrabass',
  'Tremolo Strings', 'Pizzicato Strings', 'Orchestral Harp', 'Timpani',
  'String Ensemble 1', 'String Ensemble 2', 'Synth Strings 1', 'Synth Strings 2',
  'Choir Aahs', 'Voice Oohs', 'Synth Voice', 'Orchestra Hit',
  'Trumpet', 'Trombone', 'Tuba', 'Muted Trumpet',
  'French Horn', 'Brass Section', 'Synth Brass 1', 'Synth Brass 2',
  'Soprano Sax', 'Alto Sax', 'Tenor Sax', 'Baritone Sax',
  'Oboe', 'English Horn', 'Bassoon', 'Clarinet',
  'Piccolo', 'Flute', 'Recorder', 'Pan Flute',
  'Blown Bottle', 'Shakuhachi', 'Whistle', 'Ocarina',
  'Lead 1 (square)', 'Lead 2 (sawtooth)', 'Lead 3 (calliope)', 'Lead 4 (chiff)',
  'Lead 5 (charang)', 'Lead 6 (voice)', 'Lead 7 (fifths)', 'Lead 8 (bass + lead)',
  'Pad 1 (new age)', 'Pad 2 (warm)', 'Pad 3 (polysynth)', 'Pad 4 (choir)',
  'Pad 5 (bowed)', 'Pad 6 (metallic)', 'Pad 7 (halo)', 'Pad 8 (sweep)',
  'FX 1 (rain)', 'FX 2 (soundtrack)', 'FX 3 (crystal)', 'FX 4 (atmosphere)',
  'FX 5 (brightness)', 'FX 6 (goblins)', 'FX 7 (echoes)', 'FX 8 (sci-fi)',
  'Sitar', 'Banjo', 'Shamisen', 'Koto',
  'Kalimba', 'Bagpipe', 'Fiddle', 'Shanai',
  'Tinkle Bell', 'Agogo', 'Steel Drums', 'Woodblock',
  'Taiko Drum', 'Melodic Tom', 'Synth Drum', 'Reverse Cymbal',
  'Guitar Fret Noise', 'Breath Noise', 'Seashore', 'Bird Tweet',
  'Telephone Ring', 'Helicopter', 'Applause', 'Gunshot',
];

const FIRST_DRUM = 35;
// prettier-ignore
const DRUMS = [
  'Acoustic Bass Drum', 'Bass Drum 1', 'Side Stick', 'Acoustic Snare', 'Hand Clap',
  'Electric Snare', 'Low Floor Tom', 'Closed Hi-Hat', 'High Floor Tom', 'Pedal Hi-Hat',
  'Low Tom', 'Open Hi-Hat', 'Low-Mid Tom', 'Hi-Mid Tom', 'Crash Cymbal 1',
  'High Tom', 'Ride Cymbal 1', 'Chinese Cymbal', 'Ride Bell', 'Tambourine',
  'Splash Cymbal', 'Cowbell', 'Crash Cymbal 2', 'Vibraslap', 'Ride Cymbal 2',
  'Hi Bongo', 'Low Bongo', 'Mute Hi Conga', 'Open Hi Conga', 'Low Conga',
  'High Timbale', 'Low Timbale', 'High Agogo', 'Low Agogo', 'Cabasa',
  'Maracas', 'Short Whistle', 'Long Whistle', 'Short Guiro', 'Long Guiro',
  'Claves', 'Hi Wood Block', 'Low Wood Block', 'Mute Cuica', 'Open Cuica',
  'Mute Triangle', 'Open Triangle',
];

// prettier-ignore
const CONTROLLERS: Record<number, string> = {
  0: 'Bank Select', 1: 'Modulation', 2: 'Breath', 4: 'Foot',
  5: 'Portamento Time', 6: 'Data Entry', 7: 'Volume', 8: 'Balance',
  10: 'Pan', 11: 'Expression', 12: 'Effect 1', 13: 'Effect 2',
  16: 'General Purpose 1', 17: 'General Purpose 2', 18: 'General Purpose 3', 19: 'General Purpose 4',
  64: 'Sustain', 65: 'Portamento', 66: 'Sostenuto', 67: 'Soft Pedal',
  68: 'Legato', 69: 'Hold 2', 70: 'Sound Variation', 71: 'Resonance',
  72: 'Release Time', 73: 'Attack Time', 74: 'Brightness', 75: 'Decay Time',
  76: 'Vibrato Rate', 77: 'Vibrato Depth', 78: 'Vibrato Delay', 80: 'General Purpose 5',
  81: 'General Purpose 6', 82: 'General Purpose 7', 83: 'General Purpose 8', 84: 'Portamento Control',
  91: 'Reverb', 92: 'Tremolo', 93: 'Chorus', 94: 'Detune',
  95: 'Phaser', 96: 'Data Increment', 97: 'Data Decrement', 98: 'NRPN LSB',
  99: 'NRPN MSB', 100: 'RPN LSB', 101: 'RPN MSB', 120: 'All Sound Off',
  121: 'Reset All Controllers', 122: 'Local Control', 123: 'All Notes Off', 124: 'Omni Off',
  125: 'Omni On', 126: 'Mono On', 127: 'Poly On',
};

const whole = (value: number, what: string) => parse(integer(0), value, what);

/** The instrument of a program, which counts from 0. */
export function programName(program: number): string | undefined {
  return PROGRAMS[whole(program, 'the program')];
}

/** The drum that a pitch strikes, from 35 to 81. */
export function drumName(pitch: number): string | undefined {
  return DRUMS[whole(pitch, 'the pitch') - FIRST_DRUM];
}

/** What a controller does. Those from 32 to 63 are the low bytes of the first 32. */
export function controllerName(controller: number): string | undefined {
  whole(controller, 'the controller');
  const high = controller >= 32 && controller < 64 ? CONTROLLERS[controller - 32] : undefined;
  return high ? `${high} LSB` : CONTROLLERS[controller];
}
