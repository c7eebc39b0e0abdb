import { basename } from 'node:path';
import type { EditorActor } from '../actors/editor-actor.js';
import type { TimelineChange } from '../actors/project-store.js';
import { reasonOf } from '../errors.js';
import type { KeyValue } from '../events/rows.js';
import type { FileCheck } from '../mix/lint.js';
import { isSoundKey } from '../mix/score/keys.js';
import type { Track } from '../mix/track.js';
import type { PlayerOptions } from '../player/options.js';
import type { Player } from '../player/player.js';
import { Players } from '../player/players.js';
import { parse, satisfying } from '../validate.js';
import { type FindMusic, renderProject } from './render.js';

/** What `editor.preview` takes. In `prerender` mode each edit mixes the whole project down again. */
export type PreviewOptions = Omit<PlayerOptions, 'track' | 'score'>;

const OPTIONS = satisfying<PreviewOptions>(
  'an object with no track',
  (options) => typeof options === 'object' && options !== null && !('track' in options),
);

const isHeard = ({ timeline, added, removed }: TimelineChange) =>
  timeline !== 'kv' || [...added, ...removed].some((entry) => isSoundKey((entry as KeyValue).key));

/** A project's players. */
export class Previews {
  readonly #actor: EditorActor;
  readonly #findMusic: FindMusic | undefined;
  readonly #players = new Players();

  constructor(actor: EditorActor, findMusic?: FindMusic) {
    this.#actor = actor;
    this.#findMusic = findMusic;
  }

  async open(options: PreviewOptions): Promise<Player> {
    parse(OPTIONS, options, 'preview options');
    const actor = this.#actor;
    const hooks = { findMusic: this.#findMusic, checked: new Map<string, FileCheck>() };
    const render = () => renderProject(actor, basename(actor.path), hooks);
    const { sequence } = actor.state;
    const player = await this.#players.create(async () => ({ ...options, track: await render() }));
    const refresh = refresher(player, render);
    const subscription = actor.changes$.subscribe(({ changes }) => {
      if (changes.some(isHeard)) refresh();
    });
    void player.closed().then(() => subscription.unsubscribe());
    if (!subscription.closed && actor.state.sequence !== sequence) refresh();
    return player;
  }

  close(): Promise<void> {
    return this.#players.close();
  }
}

/** Edits that come while one is being made ready are taken together. */
function refresher(player: Player, render: () => Promise<Track>): () => void {
  let [isBusy, isStale] = [false, false];
  async function refresh(): Promise<void> {
    isStale = true;
    if (isBusy) return;
    for (isBusy = true; isStale && player.state !== 'closed';) {
      isStale = false;
      await render()
        .then((track) => player.setTrack(track))
        .catch((error) => player.warn(`the preview plays on as it was: ${reasonOf(error)}`));
    }
    isBusy = false;
  }
  return () => void refresh();
}
