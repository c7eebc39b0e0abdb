import type { PlayerOptions } from './options.js';
import type { Player } from './player.js';

/** The players that an engine or an editor has made, and closes with itself. */
export class Players {
  readonly #all = new Set<Promise<Player>>();

  /** Only a program that plays loads the player's code. */
  create(optionsOf: () => Promise<PlayerOptions>): Promise<Player> {
    const creating = Promise.all([import('./player.js'), optionsOf()]).then(
      ([{ Player }, options]) => Player.create(options),
    );
    const forget = () => this.#all.delete(creating);
    this.#all.add(creating);
    creating.then((player) => player.closed()).then(forget, forget);
    return creating;
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.#all].map(async (creating) => (await creating).close()));
  }
}
