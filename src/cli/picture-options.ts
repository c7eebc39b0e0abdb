// Declares the commands that draw audio.
import type { Command } from 'commander';
import { choice, integer, type Load, number, several, time } from './parsers.js';

const side = integer(1, 16_383);

export function declarePictures(
  command: (usage: string, description: string, load: Load) => Command,
): void {
  const ranged = (...args: Parameters<typeof command>) =>
    command(...args)
      .option('--start <time>', 'leave out the audio before this, in seconds or m:ss', time)
      .option('--end <time>', 'leave out the audio after this', time);

  ranged(
    'waveform <inputs...>',
    'draw files, folders or - as tiles, overviews or peak files',
    () => import('./commands/waveform.js'),
  )
    .requiredOption('-o, --output <dir>', 'where to put everything')
    .option(
      '--format <formats>',
      'webp (tiles, the default), png, dat or json; several with commas',
      several(choice('webp', 'png', 'dat', 'json')),
    )
    .option(
      '--pcm-per-pixel <n>',
      'frames in a column (default: 256); several with commas',
      several(integer(1, 2 ** 31 - 1)),
    )
    .option('--width <n>', 'of a tile (default: 4096) or a png (1600)', side)
    .option('--height <n>', 'of a tile (default: 256) or a png (320)', side)
    .option('--bits <n>', 'in dat and json: 8 or 16 (the default)', (text) =>
      Number(choice('8', '16')(text)),
    )
    .option('--split-channels', 'keep the channels of png, dat and json apart')
    .option('--color', 'colour tiles and png by the spectrum')
    .option('--wave-color <hex>', 'of a png, as rrggbb or rrggbbaa')
    .option('--background-color <hex>', 'of a png; also transparent')
    .option('--axis-color <hex>', 'of a png')
    .option('--no-axis', 'leave the time axis out of a png')
    .option('--name <name>', 'what to call standard input', 'stdin')
    .option('-f, --force', 'also draw what is up to date')
    .option('--workers <n>', 'files at once (default: one for each core)', integer(0))
    .option('--queue <url>', "have a Redis queue's workers draw the files");

  command('worker', 'draw the files on a queue, until Ctrl-C', () => import('./commands/worker.js'))
    .requiredOption('--queue <url>', 'as redis://host:6379')
    .option('--workers <n>', 'files at once (default: one for each core)', integer(0));

  ranged(
    'spectrogram <audio>',
    'draw a file, or -, as a spectrogram',
    () => import('./commands/spectrogram.js'),
  )
    .requiredOption('-o, --output <image>', 'a .png, .webp or .jpg file')
    .option('--width <n>', 'of the picture (default: 1600)', side)
    .option('--height <n>', 'of the picture (default: 600)', side)
    .option(
      '--scale <scale>',
      'of frequency: log (the default), linear or mel',
      choice('log', 'linear', 'mel'),
    )
    .option('--size <n>', 'samples in a frame, a power of two (default: about 90 ms)', integer(1))
    .option('--window <name>', 'such as hann (the default) or blackman-harris')
    .option('--range <dB>', 'from full scale down to black (default: 100)', number);
}
