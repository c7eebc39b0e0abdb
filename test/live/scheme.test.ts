import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import '#src/live/languages/scheme/language.js';
import { findLanguage, languageOfPath } from '#src/live/registry.js';
import { SourceError } from '#src/score/source.js';
import { evaluate } from '../support/stage.js';

const scheme = findLanguage('scheme');
const host = () => [Reflect.get(console, 'log'), process.listeners('unhandledRejection')];
const hostAtFirst = host();
const run = async (code, setting?) => evaluate(await scheme.create(), code, setting);
const ofType = ({ events }, wanted) => events.filter(({ type }) => type === wanted);
const messages = (phrase) => ofType(phrase, 'message').map(({ at, bytes }) => [at, ...bytes]);

/** Each line is some code, an arrow and what it prints. They share an interpreter. */
async function check(table) {
  const interpreter = await scheme.create();
  for (const line of table.trim().split('\n')) {
    const [code, printed] = line.split(' → ');
    assert.is((await evaluate(interpreter, code)).output, `${printed}\n`, code);
  }
}

async function refused(code, cause, kind = 'invalid_argument', setting?) {
  const error = await run(code, setting).catch((thrown) => thrown);
  assert.instance(error, SourceError, `${code.slice(0, 80)} was not refused`);
  assert.match(error.message.split('\n')[0], cause, error.message);
  assert.is(error.code, kind, error.message);
  return error;
}

test('it is registered, and loading it leaves the host as it was', async () => {
  assert.is(findLanguage('tr7'), scheme);
  for (const path of ['a.scm', 'a.ss', 'a.scheme']) assert.is(languageOfPath(path), scheme);
  assert.not(scheme.isSandboxed);
  await scheme.create();
  assert.equal(host(), hostAtFirst);
});

test("psnd's REPL example, an entry at a time", async () => {
  const interpreter = await scheme.create();
  const enter = (code) => evaluate(interpreter, code);
  const virtual = await enter('(midi-virtual "TR7Out")');
  assert.equal(virtual.requests, [{ command: 'virtual', argument: 'TR7Out' }]);
  const tempo = await enter('(set-tempo 120)');
  assert.equal(tempo.events, [{ type: 'tempo', bpm: 120, at: 0, part: 'scheme' }]);
  const note = await enter('(play-note 60 80 500) ; note 60, velocity 80, 500ms');
  assert.equal(note.events, [
    { type: 'note', at: 0, part: 'scheme', pitch: 60, duration: 1, velocity: 80, channel: 0 },
    { type: 'end', at: 1, part: 'scheme' },
  ]);
  assert.is(note.output, '');
  const chord = await enter("(play-chord '(60 64 67) 80 500)");
  assert.equal(
    chord.notes,
    [60, 64, 67].map((pitch) => [pitch, 0, 1]),
  );
  assert.equal((await enter('(set-octave 5)')).events, []);
  assert.is((await enter("(note 'c)")).output, '72\n');
});

test("psnd's composition plays its chords in turn, and its scale when called", async () => {
  const interpreter = await scheme.create();
  const { notes } = await evaluate(
    interpreter,
    `(midi-virtual "TR7Out") (set-tempo 120) (set-velocity 80)
     (define (play-scale) (for-each (lambda (n) (play-note n 80 250)) '(60 62 64 65 67 69 71 72)))
     (play-chord '(60 64 67) 80 500) (play-chord '(65 69 72) 80 500)
     (play-chord '(67 71 74) 80 500) (play-chord '(60 64 67) 80 1000)`,
  );
  const chords = ['60 64 67', '65 69 72', '67 71 74', '60 64 67'];
  const wanted = chords.flatMap((chord, at) =>
    chord.split(' ').map((pitch) => [Number(pitch), at, at === 3 ? 2 : 1]),
  );
  assert.equal(notes, wanted);
  const scale = [60, 62, 64, 65, 67, 69, 71, 72].map((pitch, at) => [pitch, at / 2, 0.5]);
  assert.equal((await evaluate(interpreter, '(play-scale)')).notes, scale);
});

test('a note takes the set velocity and channel, and lasts a beat', async () => {
  const { played } = await run(
    "(set-velocity 33) (set-channel 9) (set-tempo 70) (play-seq '(36 e))",
  );
  const seen = played.map((n) => [n.pitch, n.at, n.duration, n.velocity, n.channel].join(' '));
  assert.equal(seen, ['36 0 1 33 9', '64 1 1 33 9']);
});

test('a play starts at the later of the sleep and the last play', async () => {
  const startOf = async (code) =>
    (await run(`(play-note 60 80 500) ${code} (play-note 62)`)).notes[1][1];
  assert.is(await startOf('(sleep-ms 500)'), 1);
  assert.is(await startOf('(sleep-ms 100)'), 1);
  assert.is(await startOf('(sleep-ms 750)'), 1.5);
  assert.is(await startOf('(play-rest 250)'), 1.5);
  assert.equal((await run('(sleep-ms 1000)')).events, [{ type: 'end', at: 2, part: 'scheme' }]);
});

test('milliseconds hold at any tempo, and across a change of it', async () => {
  assert.equal((await run('(play-note 60 80 500)', { tempo: 90 })).notes, [[60, 0, 0.75]]);
  const { notes } = await run(
    '(together (play-note 60 80 2000) (begin (sleep-ms 1000) (set-tempo 60))) (play-note 62 80 500)',
  );
  assert.equal(notes, [
    [60, 0, 3],
    [62, 3, 0.5],
  ]);
});

test('messages go at the sleep, and controls before the next play', async () => {
  const phrase =
    await run(`(set-channel 2) (play-note 50 80 1000) (note-on 60) (sleep-ms 250) (note-off 60)
    (program-change 40) (control-change 7 100) (pitch-bend -8192) (pitch-bend 129)`);
  assert.equal(messages(phrase), [
    [0, 0x92, 60, 80],
    [0.5, 0x82, 60, 0],
    [2, 0xc2, 40],
    [2, 0xb2, 7, 100],
    [2, 0xe2, 0, 0],
    [2, 0xe2, 1, 65],
  ]);
  assert.ok(phrase.events.every(({ part }) => part === 'scheme'));
});

test('together layers its forms, each with settings of its own', async () => {
  const { played } = await run(`(play-note 1)
    (together (begin (set-channel 1) (play-seq '(2 3))) (together (play-note 4) (play-note 5))) (play-note 6)`);
  const seen = played.map(({ pitch, at, channel }) => `${pitch}@${at}/${channel}`);
  assert.is(seen.join(' '), '1@0/0 2@1/1 3@2/1 4@1/0 5@1/0 6@3/0');
});

test('note names', () =>
  check(`
(map note '(c "C" c# "db" b bb bbb fs e- g+ a2 "Bb3")) → (60 60 61 61 71 70 69 66 63 68 45 58)
(list (note 'c -1) (note "g" 9) (note 'cb 4)) → (0 127 59)
(set-octave 2) (list (note 'a) (octave) (velocity) (channel) (tempo)) → (45 2 80 0 120)`));

test('requests reach the stage', async () => {
  const { requests } = await run('(midi-list) (midi-open 1) (midi-panic) (tsf-load "gm.sf2")');
  const seen = requests.map(({ command, argument = '' }) => `${command} ${argument}`);
  assert.equal(seen, ['list ', 'midi 1', 'panic ', 'sf gm.sf2']);
});

test('parameters', async () => {
  const cutoff = { name: 'cutoff', type: 'float', min: 0, max: 100, default: 1, value: 60 };
  const setting = { parameters: () => [cutoff] };
  const phrase = await run(
    `(play-note (param "cutoff")) (param! 'cutoff 1/2) (param-list)`,
    setting,
  );
  assert.equal(
    [phrase.pitches, phrase.writes, phrase.output],
    [[60], [['cutoff', 0.5]], '((cutoff 0.5))\n'],
  );
  await refused('(param "x")', 'param: there is no parameter "x"', 'not_found');
});

test('random numbers follow from the seed', async () => {
  const draw = async (seed) =>
    (await run('(do ((i 0 (+ i 1))) ((= i 60)) (play-note (random 4)))', { seed })).pitches;
  assert.equal(await draw('a'), await draw('a'));
  assert.not.equal(await draw('a'), await draw('b'));
  assert.equal(
    [...new Set(await draw('a'))].toSorted((a, b) => Number(a) - Number(b)),
    [0, 1, 2, 3],
  );
  await check('(map exact? (list (random) (random 2.) (random 2))) → (#f #f #t)');
});

test('a bad argument names the procedure', async () => {
  const calls = `(play-note 128)|(play-note)|(play-note 60.5)|(play-note 60 -1)|(play-note 60 80 +nan.0)
    |(play-chord 60)|(play-seq '(60 ()))|(note-on 60 200)|(note-off 1 2)|(set-tempo 0)|(set-octave 10)
    |(set-velocity "a")|(set-channel 16)|(program-change 128)|(control-change 1)|(pitch-bend 8192)
    |(note 'h)|(note 'a 9)|(sleep-ms -1)|(midi-open -1)|(tsf-load 1)|(random 0)|(param! 'a 'b)
    |(car 1)|(vector-ref #(1) 1)|(+ 1 'a)|(map car 1)|(/ 1 0)|(modulo 1 0)|(if)|(let ((x)) x)`;
  for (const call of calls.split('|')) await refused(call, `: ${/\(([^ )]+)/.exec(call)[1]}: `);
});

test('output, and the last value', async () => {
  const printed = async (code) => (await run(code)).output;
  assert.is(
    await printed('(display "a") (write "b\\n") (newline) (write #\\space) 1 2'),
    'a"b\\n"\n#\\space\n2\n',
  );
  assert.is(await printed('(display 1 (current-error-port))'), '1\n');
  assert.is(await printed('(values 1 2)'), '1\n2\n');
  for (const code of ['', '(define x 1)', '(if #f #f)', "(for-each car '())", '(values)'])
    assert.is(await printed(code), '', code);
});

test('an error shows the place of its top-level form, or of the fault in reading', async () => {
  const { message } = await refused('1\r\n  (list\r\n(oops))', 'oops');
  assert.is(message, 'line 2, column 3 of the input: oops is not defined\n    (list\n    ^');
  await refused('1\n (a (b)', 'line 2, column 2 of the input: "(" is never closed');
  await refused('(a))', 'column 4 of the input: ")" closes nothing');
  await refused('(a]', 'column 3 of the input: expected ")"');
  await refused('1 "a', 'column 3 of the input: this string has no end');
  await refused('(error "bad\\nthing:" 1 "a")', 'bad\\nthing: 1 "a"');
  await refused("(raise 'x)", 'nothing caught the raising of x');
  await refused('(define (f x) x) (f)', 'f: expected 1 argument, got 0');
  await refused('`#0=(a . #0#)', 'quasiquote: the template is circular');
  await refused('(set! x 1)', 'x is not defined');
  await refused('(import (srfi 1))', 'there is no library (srfi 1)', 'not_found');
});

test('exit ends only the evaluation, and the input is empty', async () => {
  const { pitches } = await run(
    '(play-note 1) (guard (e (#t 0)) (dynamic-wind list exit (lambda () (play-note 2)))) (play-note 3)',
  );
  assert.equal(pitches, [1, 2]);
  await refused('(exit 3)', 'the program exited with 3');
  await check('(list (read) (read-line) (read-char)) → (#<eof> #<eof> #<eof>)');
});

test("JavaScript's names are not defined, and are free to use", async () => {
  for (const name of [
    'process',
    'console.log',
    'require',
    'car.constructor',
    'constructor',
    'lips',
  ])
    await refused(name, `${name} is not defined`);
  await refused('(define-syntax m (syntax-rules () ((_) process))) (m)', 'process is not defined');
  await check(`
(define __proto__ 1) (define (constructor hasOwnProperty) (+ __proto__ hasOwnProperty)) (constructor 2) → 3
(define-syntax m (syntax-rules () ((_) 'toString))) (symbol->string (m)) → "toString"`);
});

test('interpreters share nothing, and standard procedures survive redefinition', async () => {
  const first = await scheme.create();
  await evaluate(
    first,
    `(define mine 1) (set! car cdr) (set! reverse 0) (define if 0) (set-octave 1)
    (define-library (l) (export)) (close-port (current-output-port))`,
  );
  await check(`
(display (list (car '(1)) (if #t 2) (note 'c))) → (1 2 60)
(cond-expand ((library (l)) 'leaked) (else (guard (e (#t 'fresh)) mine))) → fresh`);
  assert.is((await evaluate(first, "(when mine (map - '(1 2)))")).output, '(-1 -2)\n');
});

test('control', () =>
  check(String.raw`
(let loop ((i 0)) (cond ((= i 100001) i) (else (and #t (loop (+ i 1)))))) → 100001
(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1))))) (depth 20000) → 20000
(let ((k #f) (all '())) (set! all (let ((n (call/cc (lambda (c) (set! k c) 0)))) (cons n all))) (if (< (car all) 2) (k (+ (car all) 1)) all)) → (2 1 0)
(let ((k #f) (n 0)) (dynamic-wind (lambda () (display "<")) (lambda () (call/cc (lambda (c) (set! k c)))) (lambda () (display ">"))) (set! n (+ n 1)) (if (< n 2) (k 0))) → <><>
(guard (e ((assq 'a e) => cdr)) (guard (e ((string? e) 0)) (raise '((a . 42))))) → 42
(guard (e ((error-object? e) (error-object-message e))) (vector-ref #(1) 1)) → "vector-ref: expected an index from 0 to 0, got 1"
(with-exception-handler (lambda (e) 10) (lambda () (+ 1 (raise-continuable 1)))) → 11
(let-values (((a . b) (values 1 2)) ((c) (call-with-values (lambda () (values 3 4)) +))) (list a b c)) → (1 (2) 7)
(define-values (q r) (floor/ -7 2)) (list q r) → (-4 1)
(define (guarded n) (if (= n 0) 0 (+ 1 (guard (e (#f 0)) (guarded (- n 1)))))) (guarded 3000) → 3000
(define again #f) (list 1 (+ (call/cc (lambda (k) (set! again k) 0)) 1) 2) (again 5) (again 7) → (1 8 2)
(define p (make-parameter 1 -)) (list (parameterize ((p 2)) (p)) (p)) → (-2 -1)
(define n 0) (define d (delay-force (delay (begin (set! n (+ n 1)) n)))) (list (force d) (force d)) → (1 1)
((case-lambda ((a) 'one) ((a . b) b)) 1 2) → (2)
(case (* 2 3) ((2 3) 'prime) ((6) => -) (else 'other)) → -6
(eval '(* 2 3) (environment '(scheme base))) → 6`));

test('macros, records and libraries', () =>
  check(`
(define-syntax swap! (syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b t))))) (let ((t 1) (let 2)) (swap! t let) (list t let)) → (2 1)
(define-syntax m (syntax-rules (in) ((_ (a in b ...) ...) '(x (b ... a) ...)))) (equal? (m (1 in 2 3) (4 in 5)) '(x (2 3 1) (5 4))) → #t
(let ((x 'outer)) (let-syntax ((m (syntax-rules () ((m) x)))) (let ((x 'inner)) (m)))) → outer
\`(1 ,@(list 2 3) #(,(+ 2 2)) . ,(+ 2 3)) → (1 2 3 #(4) . 5)
(define-record-type <p> (make-p y) p? (x px set-px!) (y py)) (define a (make-p 1)) (set-px! a 2) (list a (px a) (py a) (p? a) (p? 1)) → (#<p> 2 1 #t #f)
(import (scheme base) (scheme write) (rename (only (scheme base) car) (car first))) (first '(1)) → 1
(define-library (my lib) (export (rename f g)) (import (scheme base)) (begin (define n 5) (define (f) n))) (import (prefix (my lib) my:)) (define n 0) (my:g) → 5`));

test('numbers', () =>
  check(`
(list (+ 1/3 1/6) (/ 3 -6) (- 2.) (* 1.5 2) (expt 2 70) (expt 2 -2) (expt .5 -1) (max 3 2.)) → (1/2 -1/2 -2.0 3.0 1180591620717411303424 1/4 2.0 3.0)
(list (round 2.5) (round 7/2) (floor -7/2) (ceiling 1.2) (truncate -1.7) (exact 2.5) (inexact 1/4)) → (2.0 4 -4 2.0 -1.0 5/2 0.25)
(list (modulo -7 2) (remainder -7 2) (quotient -7 2) (gcd 12 -18) (lcm 4 6) (rationalize -3/10 1/10)) → (1 -1 -3 6 12 -1/3)
(list (sqrt 16) (sqrt -4) (* 1+2i 1-2i) (call-with-values (lambda () (exact-integer-sqrt 17)) list)) → (4 +2i 5 (4 1))
(list (= 1/2 .5) (eqv? 2 2.) (< 1 3/2 2 +inf.0) (< 1 3 2) (integer? 2.) (= +nan.0 +nan.0)) → (#t #f #t #f #t #f)
(list #xff #e1.5 (string->number "11" 2) (string->number "x") (number->string 255 16)) → (255 3/2 3 #f "ff")`));

test('data and ports', () =>
  check(String.raw`
'(#\( #\x41 "a\x42;\t" |a b| [1 . 2] #;gone #| a #| b |# |# #u8(1) #true) → (#\( #\A "aB\t" |a b| (1 . 2) #u8(1) #t)
(list '#0=(a . #0#) (equal? '#1=(a . #1#) '#2=(a a . #2#)) (equal? '(1 #("a")) '(1 #("b")))) → (#0=(a . #0#) #t #f)
(let ((s (string-copy "a😀c"))) (string-set! s 2 #\d) (list s (string-length s) (string-ref s 1))) → ("a😀d" 3 #\😀)
(list (string<? "a" "b" "c") (string-ci=? "Straße" "STRASSE") (char-upcase #\ß) (digit-value #\٤)) → (#t #t #\ß 4)
(list (vector-map + #(1 2) #(10 20 30)) (assoc 2. '((2 . a)) =) (filter odd? (iota 5)) (fold + 0 '(1 2))) → (#(11 22) (2 . a) (1 3) 3)
(let ((b (bytevector 1 2 3))) (bytevector-copy! b 1 (string->utf8 "λ")) (list b (utf8->string b 1))) → (#u8(1 206 187) "λ")
(let ((p (open-output-string))) (parameterize ((current-output-port p)) (write 'a)) (get-output-string p)) → "a"
(let* ((p (open-input-string "(1) x\nyz")) (a (read p)) (b (read-line p))) (list a b (read-string 5 p))) → ((1) " x" "yz")
(guard (e (#t (read-error? e))) (read (open-input-string "("))) → #t
(length (append (make-list 50000 0) '(1))) → 50001`));

test('limits, which no handler can catch', async () => {
  const over = (code, cause) => refused(`(guard (e (#t 0)) ${code})`, cause, 'out_of_range');
  await over('(define (f) (+ 1 (f))) (f)', 'the recursion is deeper than 100000 calls');
  await over('('.repeat(100_000), 'the nesting is over the limit of 500');
  await over('(make-vector 5000000)', 'make-vector: 5000000 items are over the limit');
  await over('(expt 2 2000000)', 'expt: the result is over the limit');
  await over('(play-chord (make-list 200001 60))', 'play-chord: over the limit of 200000');
  await over('(play-rest 60000000)', 'play-rest: over the limit of 100000 beats');
  await over('(display (make-string 1100000))', 'characters of output');
});

test('isComplete', () => {
  for (const code of [
    '',
    '(a)',
    '#\\(',
    '"("',
    '; (',
    '#| ( |#',
    '|(|',
    '(a))(',
    '"\\\\"',
    '(#\\))',
  ])
    assert.ok(scheme.isComplete(code), code);
  for (const code of ['(a', '(#\\)', '"a', '"\\"', '(a ; )', '#| #| |#', "'", '#;', '#(1', '[a'])
    assert.not(scheme.isComplete(code), code);
});

test('words', async () => {
  const interpreter = await scheme.create();
  await evaluate(interpreter, '(define-values (my-riff) 1)');
  const words = [...interpreter.words()];
  for (const word of ['my-riff', 'play-seq', 'call/cc', 'together'])
    assert.ok(words.includes(word), word);
  assert.equal(
    words.filter((word) => /^[% ]/.test(word)),
    [],
  );
});

test("the manual's examples play", async () => {
  const manual = readFileSync(new URL('../../docs/scheme.md', import.meta.url), 'utf8');
  const examples = [...manual.matchAll(/```scheme\n([^`]*)```/g)];
  const phrases = await Promise.all(examples.map(([, code]) => run(code)));
  assert.equal(
    phrases.map(({ notes }) => notes.length),
    [11, 10],
  );
});

test.run();
