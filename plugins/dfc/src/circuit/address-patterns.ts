import { bySlot } from '@tapwright/blocks/control';
import { add, at, bit, concat, constant, mux, narrow, not, subtract, times } from '@tapwright/core';
import type { Scope, Signal, Target } from '@tapwright/core';

/** An order in which each bit of an address is a bit of the counter, as in a bit reversal. */
type Wiring = readonly { readonly counterBit: number; readonly isInverted: boolean }[];

function wiringOf(order: readonly number[]): Wiring | undefined {
  const bits = Math.log2(order.length);
  if (!Number.isInteger(bits) || bits === 0) return undefined;
  const first = at(order, 0);
  const flips = times(bits, (counterBit) => at(order, 2 ** counterBit) ^ first);
  const wiring = times(bits, (addressBit) => ({
    counterBit: flips.indexOf(2 ** addressBit),
    isInverted: ((first >> addressBit) & 1) === 1,
  }));
  const gives = (address: number, count: number): boolean =>
    wiring.every(
      ({ counterBit, isInverted }, addressBit) =>
        counterBit >= 0 &&
        (((count >> counterBit) & 1) !== ((address >> addressBit) & 1)) === isInverted,
    );
  return order.every(gives) ? wiring : undefined;
}

function wired(wiring: Wiring, counter: Signal): Signal {
  return concat(
    wiring.map(({ counterBit, isInverted }) =>
      isInverted ? not(bit(counter, counterBit)) : bit(counter, counterBit),
    ),
  );
}

/** The step of an order that goes round all but its last word in equal steps, as a transposer does. */
export function strideOf(order: readonly number[]): number | undefined {
  const last = order.length - 1;
  if (last < 2) return undefined;
  const stride = at(order, 1);
  const fits = order.every((address, j) => address === (j < last ? (j * stride) % last : last));
  return fits ? stride : undefined;
}

/** A counter of the slots of a block. */
export interface Counter {
  readonly slot: Signal;
  readonly isLast: Signal;
  /** Enabled when it steps. */
  readonly stepping: Scope;
}

/** `slot * stride` modulo `length - 1`, and `length - 1` in the last slot, with no multiplier. */
export function strided(name: string, counter: Counter, length: number, stride: Signal): Signal {
  const { stepping, isLast } = counter;
  const range = { min: 0n, max: BigInt(length - 2) };
  const multiple = stepping.declareRegister(`${name}_multiple`, range, { reset: 0n });
  const plain = stepping.wire(`${name}_stepped`, add(multiple, stride));
  const wrapped = stepping.wire(`${name}_wrapped`, subtract(plain, constant(length - 1)));
  const next = narrow(mux(bit(wrapped, wrapped.width - 1), plain, wrapped), range);
  multiple.drive(mux(isLast, constant(0), next));
  return mux(isLast, constant(length - 1), multiple);
}

/** A table takes a LUT for each address bit and LUT's worth of words. A stride takes about this many. */
const STRIDE_LUTS_PER_BIT = 3;

/** `order[slot]`, from wires, an accumulator or a table, whichever is smallest. */
export function addressInOrder(
  name: string,
  counter: Counter,
  order: readonly number[],
  { lutInputs }: Target,
): { address: Signal; method: string } {
  const wiring = wiringOf(order);
  if (wiring) return { address: wired(wiring, counter.slot), method: "the counter's own bits" };
  const stride = strideOf(order);
  if (stride !== undefined && order.length > STRIDE_LUTS_PER_BIT * 2 ** lutInputs) {
    const address = strided(name, counter, order.length, constant(stride));
    return { address, method: `steps of ${stride} modulo ${order.length - 1}` };
  }
  return { address: bySlot(counter.stepping, name, counter.slot, order), method: 'a table' };
}
