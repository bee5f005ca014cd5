import {
  add,
  and,
  bit,
  bits,
  chunks,
  constant,
  equal,
  less,
  multiply,
  mux,
  not,
  or,
  shiftLeft,
  shiftRight,
  subtract,
  sum,
  times,
  wrap,
  xor,
} from '@tapwright/core';
import type { Signal } from '@tapwright/core';
import { connection, parameter } from './yosys-json.js';
import type { Cell, NetBit } from './yosys-json.js';

/** The unsigned word on some nets. */
export type ReadNets = (nets: readonly NetBit[]) => Signal;

/** A cell's operands, signed as its parameters say, and the width of its result. */
interface Operands {
  readonly a: Signal;
  readonly b: Signal;
  readonly width: number;
}

const isZero = (value: Signal): Signal => equal(value, constant(0));
const isSet = (value: Signal): Signal => not(isZero(value));
const everyBit = (value: Signal): Signal[] => times(value.width, (index) => bit(value, index));

/** A barrel shifter. `step` shifts by a constant, and the result keeps the value's format. */
function shiftBy(value: Signal, amount: Signal, step: typeof shiftLeft): Signal {
  return everyBit(amount).reduce((shifted, control, index) => {
    const moved = step(shifted, Math.min(2 ** index, value.width));
    return mux(control, wrap(moved, value), shifted);
  }, value);
}

/** Verilog extends the shifted operand to the width of the result first. */
function widened({ a, width }: Operands): Signal {
  return bits(a, 0, Math.max(a.width, width));
}

const leftShift = (cell: Operands): Signal => shiftBy(widened(cell), cell.b, shiftLeft);
const rightShift = (cell: Operands): Signal => shiftBy(widened(cell), cell.b, shiftRight);

const OPERATORS: Readonly<Record<string, (operands: Operands) => Signal>> = {
  $pos: ({ a }) => a,
  $neg: ({ a }) => sum([{ signal: a, negate: true }]),
  $add: ({ a, b }) => add(a, b),
  $sub: ({ a, b }) => subtract(a, b),
  $mul: ({ a, b }) => multiply(a, b),
  $not: ({ a, width }) => not(bits(a, 0, width)),
  $and: ({ a, b }) => and(a, b),
  $or: ({ a, b }) => or(a, b),
  $xor: ({ a, b }) => xor(a, b),
  $xnor: ({ a, b, width }) => not(bits(xor(a, b), 0, width)),
  $_NOT_: ({ a }) => not(a),
  $_AND_: ({ a, b }) => and(a, b),
  $_OR_: ({ a, b }) => or(a, b),
  $_XOR_: ({ a, b }) => xor(a, b),
  $logic_not: ({ a }) => isZero(a),
  $logic_and: ({ a, b }) => and(isSet(a), isSet(b)),
  $logic_or: ({ a, b }) => or(isSet(a), isSet(b)),
  $reduce_and: ({ a }) => isZero(not(a)),
  $reduce_or: ({ a }) => isSet(a),
  $reduce_bool: ({ a }) => isSet(a),
  $reduce_xor: ({ a }) => xor(...everyBit(a)),
  $eq: ({ a, b }) => equal(a, b),
  $eqx: ({ a, b }) => equal(a, b),
  $ne: ({ a, b }) => not(equal(a, b)),
  $nex: ({ a, b }) => not(equal(a, b)),
  $lt: ({ a, b }) => less(a, b),
  $gt: ({ a, b }) => less(b, a),
  $le: ({ a, b }) => not(less(b, a)),
  $ge: ({ a, b }) => not(less(a, b)),
  $shl: leftShift,
  $sshl: leftShift,
  $shr: rightShift,
  // A selection outside its vector is undefined, so a negative amount needs no care.
  $shiftx: rightShift,
  $shift(cell) {
    const { b } = cell;
    if (!b.signed) return rightShift(cell);
    const distance = bits(sum([{ signal: b, negate: true }]), 0, b.width);
    return mux(bit(b, b.width - 1), leftShift({ ...cell, b: distance }), rightShift(cell));
  },
  $sshr: ({ a, b }) => shiftBy(a, b, shiftRight),
};

/** What a combinational cell drives on its `Y` port, or `undefined` for any other cell. */
export function logicOf(cell: Cell, read: ReadNets): Signal | undefined {
  const width = connection(cell, 'Y').length;
  if (cell.type === '$mux' || cell.type === '$pmux') {
    const cases = chunks(connection(cell, 'B'), width);
    return connection(cell, 'S').reduce(
      (otherwise, select, index) => mux(read([select]), read(cases[index] ?? []), otherwise),
      read(connection(cell, 'A')),
    );
  }
  const operand = (port: string): Signal => {
    const word = read(connection(cell, port));
    return wrap(word, { width: word.width, signed: parameter(cell, `${port}_SIGNED`) === 1 });
  };
  return OPERATORS[cell.type]?.({ a: operand('A'), b: operand('B'), width });
}
