import type { Command } from 'commander';
import { declarer } from './declare.js';
import { integer, tempos } from './parsers.js';

export function declareLibrary(program: Command): void {
  const library = program
    .command('library')
    .description('keep music and rendered tracks, and search them');
  const command = declarer(library);

  command(
    'add <library> <inputs...>',
    'add audio files or folders, by their tags and their beat',
    () => import('./commands/library/add.js'),
  ).option('--workers <n>', 'files at once (default: one for each core)', integer(0));

  command(
    'push <library> <project>',
    'render a project, and store it with its music',
    () => import('./commands/library/push.js'),
  ).option('--title <text>', "the track's title (default: the project's folder)");

  command(
    'search <library> [words...]',
    'list the music and the tracks that match',
    () => import('./commands/library/search.js'),
  )
    .option('--title <words>', 'only in titles')
    .option('--composer <words>', "only in composers' names")
    .option('--bpm <range>', 'a tempo, or a range such as 120-130', tempos)
    .option('-n, --limit <n>', 'at most this many of each', integer(0));

  command(
    'similar <library> <title>',
    'list the music that sounds most like one',
    () => import('./commands/library/similar.js'),
  )
    .option('--composer <text>', 'where two share the title')
    .option('-n, --limit <n>', 'how many (default: 10)', integer(0));

  command(
    'remove <library> <title>',
    'remove a track or a music; audio files stay',
    () => import('./commands/library/remove.js'),
  )
    .option('--track', 'it is a track')
    .option('--music', 'it is a music')
    .option('--composer <text>', 'where two music share the title')
    .option('--with-tracks', 'also remove the tracks that play the music');
}
