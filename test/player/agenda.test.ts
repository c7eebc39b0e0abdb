import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Agenda } from '#src/player/agenda.js';

function listening() {
  const sent = [];
  return { sent, agenda: new Agenda((bytes, frame) => sent.push([frame, ...bytes])) };
}
const note = (id, frame, end, pitch = 60) => ({ id, frame, end, bytes: [0x90, pitch, 99] });

test('whatever the revisions, no booking sounds twice and no key is left down', () => {
  const booking = fc.tuple(fc.nat(100), fc.integer({ min: 1, max: 50 }), fc.nat(2));
  const revision = fc.tuple(fc.nat(30), fc.nat(2 ** 12 - 1));
  const check = (drawn, revisions) => {
    // The velocity tells the bookings apart.
    const all = drawn
      .map(([frame, length, pitch], id) => ({
        id,
        frame,
        end: frame + length,
        bytes: [0x90, pitch, id + 1],
      }))
      .sort((a, b) => a.frame - b.frame);
    const { agenda, sent } = listening();
    let [now, kept] = [0, 2 ** 12 - 1];
    for (const [wait, mask] of revisions) {
      kept &= mask | (mask >> 1);
      agenda.revise(all.filter(({ id }) => (kept >> id) & 1));
      agenda.advance((now += wait));
    }
    agenda.advance(1000);
    const down = new Set();
    for (const [, status, pitch] of sent) {
      assert.is(down.has(pitch), status === 0x80, 'ons and offs take turns');
      down[status === 0x80 ? 'delete' : 'add'](pitch);
    }
    assert.is(down.size, 0);
    const struck = sent
      .filter(([, status]) => status === 0x90)
      .map(([, , , velocity]) => velocity - 1);
    assert.is(new Set(struck).size, struck.length);
    for (const { id } of all) assert.ok(struck.includes(id) || !((kept >> id) & 1));
  };
  const arbitraries = [fc.array(booking, { maxLength: 12 }), fc.array(revision, { minLength: 1 })];
  fc.assert(fc.property(...arbitraries, check), { seed: 1, numRuns: 500 });
});

test('a revision moves the end of a sounding note, or ends it', () => {
  const { agenda, sent } = listening();
  agenda.revise([note(1, 0, 100), note(2, 0, 100, 64)]);
  agenda.advance(10);
  agenda.revise([note(1, 0, 50)]);
  agenda.advance(20);
  assert.equal(sent.slice(2), [[0, 0x80, 64, 0]]);
  assert.is(agenda.next, 50);
});

test('notes that are long over are passed by, and their settings are not', () => {
  const { agenda, sent } = listening();
  agenda.revise([{ id: 1, frame: 0, bytes: [0xc0, 5] }, note(2, 0, 100), note(3, 0, 99_000, 64)]);
  agenda.advance(48_000);
  assert.equal(sent, [
    [0, 0xc0, 5],
    [0, 0x90, 64, 99],
  ]);
});

test('release ends open notes and lifts the pedal; a program is sent once', () => {
  const { agenda, sent } = listening();
  for (const bytes of [
    [0xc1, 7],
    [0xc1, 7],
    [0xb1, 64, 127],
    [0x91, 60, 1],
  ])
    agenda.play(bytes, 0);
  agenda.release(5);
  assert.equal(sent.slice(1), [
    [0, 0xb1, 64, 127],
    [0, 0x91, 60, 1],
    [5, 0x81, 60, 0],
    [5, 0xb1, 64, 0],
  ]);
});

test.run();
