import fc from 'fast-check';
import { toHex, wordBytes } from '@shared/text/bytes';
import { rtu } from './rig';

/** `npm run fuzz` raises the runs and frees the seed. */
export const FUZZ = {
  seed: Number(process.env.FUZZ_SEED ?? 340),
  numRuns: Number(process.env.FUZZ_RUNS ?? 300),
};

export const hexOf = (min, max) =>
  fc.uint8Array({ minLength: min, maxLength: max, size: 'max' }).map((data) => toHex(data));
const word = (min = 0, max = 0xffff) => fc.integer({ min, max }).map((value) => toHex(wordBytes(value)));
const join = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((all) => all.join(''));
const counted = (size, data = hexOf(size, size)) => join(toHex([size]), data);
const twice = (pdu) => pdu.map((same) => [same, same]);
const sized = (max, make) => fc.integer({ min: 1, max }).chain(make);
const count = (n) => toHex(wordBytes(n));

/** A request and its reply, as PDUs, of every public function and of some private ones. */
const exchange = fc.oneof(
  ...['01', '02'].map((code) =>
    sized(200, (n) => fc.tuple(join(code, word(), count(n)), join(code, counted(Math.ceil(n / 8))))),
  ),
  ...['03', '04'].map((code) =>
    sized(40, (n) => fc.tuple(join(code, word(), count(n)), join(code, counted(2 * n)))),
  ),
  twice(join('05', word(), fc.constantFrom('FF00', '0000'))),
  twice(join('06', word(), word())),
  fc.tuple(join('07'), join('07', hexOf(1, 1))),
  twice(sized(8, (n) => join('080000', hexOf(2 * n, 2 * n)))),
  fc.tuple(join('0B'), join('0B0000', word())),
  fc.tuple(
    join('0C'),
    sized(64, (n) => join('0C', counted(6 + n))),
  ),
  sized(200, (n) => join('0F', word(), count(n), counted(Math.ceil(n / 8)))).map((pdu) => [
    pdu,
    pdu.slice(0, 10),
  ]),
  sized(40, (n) => join('10', word(), count(n), counted(2 * n))).map((pdu) => [pdu, pdu.slice(0, 10)]),
  fc.tuple(
    join('11'),
    sized(30, (n) => join('11', counted(n))),
  ),
  fc.tuple(
    join('14', counted(7)),
    sized(20, (n) => join('14', counted(2 * n + 2))),
  ),
  twice(sized(10, (n) => join('15', counted(7 + 2 * n)))),
  twice(join('16', word(), word(), word())),
  sized(10, (n) =>
    fc.tuple(join('17', word(), count(n), word(), count(n), counted(2 * n)), join('17', counted(2 * n))),
  ),
  fc.tuple(
    join('18', word()),
    sized(10, (n) => join('18', count(2 + 2 * n), count(n), hexOf(2 * n, 2 * n))),
  ),
  fc.tuple(join('2B0E0100'), join('2B0E0181000002', '00', counted(3), '01', counted(5))),
  fc
    .constantFrom('41', '5A', '64')
    .chain((code) => fc.tuple(join(code, hexOf(0, 12)), join(code, hexOf(0, 12)))),
);

/** Frames between the master and slaves other than 1: answered, refused or left unanswered. */
export const neighbours = fc
  .array(
    fc.tuple(
      fc.integer({ min: 2, max: 247 }),
      exchange,
      fc.constantFrom('reply', 'reply', 'exception', 'silent'),
    ),
    { maxLength: 6 },
  )
  .map((turns) =>
    turns.flatMap(([slave, [request, reply], ending]) => {
      const refusal = `${toHex([parseInt(request.slice(0, 2), 16) | 0x80])}02`;
      const pdus = { reply: [request, reply], exception: [request, refusal], silent: [request] }[ending];
      return pdus.map((pdu) => rtu(toHex([slave]) + pdu));
    }),
  );

/** Good frames, cut-off frames, damaged frames and noise, in any order. */
export const messyStream = fc
  .array(
    fc.oneof(
      neighbours.map((frames) => frames.join('')),
      exchange.map(([request]) => rtu(`01${request}`)),
      fc
        .tuple(exchange, fc.nat(), fc.nat(1))
        .map(([pdus, at, side]) => rtu(`02${pdus[side]}`).slice(0, 2 * (at % (pdus[side].length / 2 + 3)))),
      exchange.map(([, reply]) => `03${reply}1234`),
      hexOf(0, 12),
      hexOf(0, 700),
    ),
    { maxLength: 8 },
  )
  .map((parts) => parts.join(''));

export const readSizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 12 });

export function cut(hex, sizes) {
  const reads = [];
  for (let at = 0, i = 0; at < hex.length; i++)
    reads.push(hex.slice(at, (at += 2 * sizes[i % sizes.length])));
  return reads;
}
