// Finds the music that a load names, in the project or else in its library, with its levels.
import { resolve } from 'node:path';
import type { Library, LibraryMusic, Music } from '../../index.js';
import { musicFinder } from '../../mix/track.js';
import { LevelShelf } from './levels.js';
import type { FindSound } from './wave.js';

export class Sounds {
  readonly #folder: string;
  readonly #library: Library | undefined;
  readonly #onFound: () => void;
  readonly #levels: LevelShelf;
  readonly #borrowed = new Map<string, LibraryMusic[]>();

  /** `onFound` is called when something that was missing has come. */
  constructor(folder: string, library: Library | undefined, onFound: () => void) {
    this.#folder = folder;
    this.#library = library;
    this.#onFound = onFound;
    this.#levels = new LevelShelf(onFound);
  }

  finder(own: readonly Music[]): FindSound {
    const findOwn = musicFinder(own);
    return (load) => {
      const mine = findOwn(load);
      const [music, other] = mine.length > 0 ? mine : musicFinder(this.#borrow(load.title))(load);
      if (music?.bpm === undefined || other) return undefined;
      const levels = this.#levels.get(resolve(this.#folder, music.path), music.audio?.sha256);
      return levels && { music: { ...music, bpm: music.bpm }, levels };
    };
  }

  close(): Promise<void> {
    return this.#levels.close();
  }

  #borrow(title: string): LibraryMusic[] {
    if (this.#library && !this.#borrowed.has(title)) {
      this.#borrowed.set(title, []);
      this.#library.searchMusic({ title }).then(
        (found) => {
          this.#borrowed.set(title, found);
          this.#onFound();
        },
        () => this.#borrowed.delete(title),
      );
    }
    return this.#borrowed.get(title) ?? [];
  }
}
