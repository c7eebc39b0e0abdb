import { Marks } from '../marks.js';
import { type Command, MASTER } from '../protocol.js';
import type { Mixer } from './mixer.js';
import type { Sounds } from './sounds.js';

/** Does what a command asks of the mixer. Those for the output are passed over. */
export function apply(command: Command, mixer: Mixer, sounds: Sounds): void {
  const { transport } = mixer;
  const stripOf = (id: number) => (id === MASTER ? mixer.master : mixer.deck(id)?.strip);
  switch (command.type) {
    case 'play':
      return mixer.play();
    case 'pause':
      return mixer.pause();
    case 'abandon':
      mixer.pause();
      return transport.abandonSeek();
    case 'seek':
      mixer.shots.clear();
      return transport.seek(command.frame);
    case 'loop':
      return transport.loop(command.loop);
    case 'programme':
      mixer.repertoire.set(command.programme);
      mixer.synths.perform(command.programme.performance);
      return transport.edit();
    case 'sound':
      return sounds.set(command.id, command.padded);
    case 'addDeck':
      return mixer.addDeck(command.deck, new Marks(command.marks));
    case 'removeDeck':
      return mixer.removeDeck(command.deck);
    case 'playDeck':
      return mixer.deck(command.deck)?.turntable.play();
    case 'pauseDeck':
      return mixer.deck(command.deck)?.turntable.pause();
    case 'cueDeck':
      return mixer.deck(command.deck)?.turntable.cue(command.frame);
    case 'driveDeck':
      return mixer.deck(command.deck)?.drive(command.speed, command.keylock, command.bpm);
    case 'gain':
      return stripOf(command.strip)?.setGain(command.gain);
    case 'effect':
      if (command.settings) return stripOf(command.strip)?.setEffect(command.id, command.settings);
      return stripOf(command.strip)?.removeEffect(command.id);
    case 'fire':
      if (command.at === undefined)
        return mixer.sampler.fire(sounds.get(command.id), command.gain, 0);
      return mixer.shots.add(sounds.get(command.id), command.gain, command.at);
    case 'hush':
      mixer.shots.clear(sounds.get(command.id));
      return mixer.sampler.stop(sounds.get(command.id));
    case 'midi':
      return mixer.synths.send(command.id, command.message);
    case 'removeSynth':
      return mixer.synths.remove(command.id);
    case 'book':
      return mixer.synths.soloist?.agenda.revise(command.bookings);
    case 'strike':
      return mixer.synths.soloist?.agenda.play(command.bytes, transport.position);
    case 'release':
      mixer.synths.soloist?.agenda.release(transport.position);
      return command.isAbrupt ? mixer.synths.soloist?.engine.silence() : undefined;
    default:
  }
}
