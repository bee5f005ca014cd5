/** The little of the WebAssembly binary format that the simulator needs. */

/** Instructions, nested as they were put together and flattened once at the end. */
export type Code = number | readonly Code[];

export const I32 = { eqz: 0x45, add: 0x6a, sub: 0x6b, and: 0x71, shl: 0x74, wrap: 0xa7 } as const;
export const I64 = {
  eqz: 0x50,
  eq: 0x51,
  ltSigned: 0x53,
  ltUnsigned: 0x54,
  add: 0x7c,
  sub: 0x7d,
  mul: 0x7e,
  and: 0x83,
  or: 0x84,
  xor: 0x85,
  shl: 0x86,
  shrSigned: 0x87,
  shrUnsigned: 0x88,
  extend: 0xad,
} as const;
export const SELECT = 0x1b;

const END = 0x0b;
const PAGE_BYTES = 65536;
/** Each function has this many 64-bit locals. */
const LOCALS = 2;

function unsignedLeb(value: number): number[] {
  const bytes = [];
  let rest = value;
  for (; rest >= 0x80; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  return [...bytes, rest];
}

function signedLeb(value: bigint): number[] {
  const bytes = [];
  let rest = value;
  for (; rest < -0x40n || rest >= 0x40n; rest >>= 7n) bytes.push(Number(rest & 0x7fn) | 0x80);
  return [...bytes, Number(rest & 0x7fn)];
}

export function i64(value: bigint | number): Code {
  return [0x42, signedLeb(BigInt.asIntN(64, BigInt(value)))];
}

const NO_INDEX: Code = [0x41, 0];

/** The 64 bits at a fixed address, plus a 32-bit index in bytes. */
export function load(address: number, index: Code = NO_INDEX): Code {
  return [index, 0x29, 3, unsignedLeb(address)];
}

export function store(address: number, value: Code, index: Code = NO_INDEX): Code {
  return [index, value, 0x37, 3, unsignedLeb(address)];
}

/** 32 bits, as an unsigned 64-bit value. */
export function loadHalf(address: number): Code {
  return [NO_INDEX, 0x35, 2, unsignedLeb(address)];
}

export function storeHalf(address: number, value: Code): Code {
  return [NO_INDEX, value, 0x3e, 2, unsignedLeb(address)];
}

export function getLocal(index: number): Code {
  return [0x20, index];
}

export function setLocal(index: number, value: Code): Code {
  return [value, 0x21, index];
}

export function ifElse(condition: Code, whenTrue: Code, whenFalse: Code = []): Code {
  return [condition, 0x04, 0x40, whenTrue, 0x05, whenFalse, END];
}

function call(index: number): Code {
  return [0x10, unsignedLeb(index)];
}

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === 'number') bytes.push(code);
  else for (const part of code) flatten(part, bytes);
  return bytes;
}

function vector(items: readonly Code[]): Code {
  return [unsignedLeb(items.length), items];
}

function sized(code: Code): Code {
  const bytes = flatten(code);
  return [unsignedLeb(bytes.length), bytes];
}

function exported(name: string, kind: number, index: number): Code {
  return [vector([...name].map((letter) => letter.charCodeAt(0))), kind, unsignedLeb(index)];
}

/** Engines limit a function's size, and optimise short ones much sooner. */
const FUNCTION_BYTES = 16_000;

/**
 * A module that exports `memory`, a function for each list of statements, and `all`, which runs them
 * all. Long lists are cut into several functions, which the exported one calls in turn.
 */
export function assemble(
  routines: Readonly<Record<string, Iterable<Code>>>,
  memoryBytes: () => number,
): Uint8Array<ArrayBuffer> {
  const bodies: Code[] = [];
  const exports = [exported('memory', 2, 0)];
  const define = (body: Code): number => bodies.push(sized([1, LOCALS, 0x7e, body, END])) - 1;

  const everything: Code[] = [];
  for (const [name, statements] of Object.entries(routines)) {
    const calls: Code[] = [];
    let pending: number[] = [];
    for (const statement of statements) {
      if (flatten(statement, pending).length < FUNCTION_BYTES) continue;
      calls.push(call(define(pending)));
      pending = [];
    }
    const routine = define([calls, pending]);
    exports.push(exported(name, 0, routine));
    everything.push(call(routine));
  }
  exports.push(exported('all', 0, define(everything)));

  const magicAndVersion = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const takesAndReturnsNothing = [0x60, 0, 0];
  const pages = Math.ceil(memoryBytes() / PAGE_BYTES);
  return Uint8Array.from(
    flatten([
      magicAndVersion,
      [1, sized(vector([takesAndReturnsNothing]))],
      [3, sized(vector(bodies.map(() => 0)))],
      [5, sized(vector([[0, unsignedLeb(pages)]]))],
      [7, sized(vector(exports))],
      [10, sized(vector(bodies))],
    ]),
  );
}
