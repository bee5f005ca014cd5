import {
  contains,
  describeFormat,
  describeRange,
  InputError,
  rangeOf,
  scaleToInteger,
  signedWidth,
} from '@tapwright/core';
import type { Lane, Range } from '@tapwright/core';
import type { Samples, Value } from '@tapwright/formats';
import type { InputFlags, Reading } from './input.js';

/** Turns the numbers of a sample file into the integers that a core takes. */
export class SampleConverter {
  /** How many floating-point sound samples lay beyond full scale. */
  clipped = 0;
  readonly #fileName: string;
  readonly #flags: InputFlags;
  readonly #isSound: boolean;
  readonly #fraction: number | undefined;

  /** With `inputFrac`, values are multiplied by 2^inputFrac and rounded. */
  constructor(samples: Samples, { input, inputFrac, flags }: Reading) {
    this.#fileName = input.name;
    this.#flags = flags;
    this.#isSound = samples.isFullScaleOne ?? false;
    this.#fraction = inputFrac;
  }

  /** Whether the values are words of the lane as they stand, as those of a recording mostly are. */
  needsNoChange(values: readonly Value[], { range }: Lane): boolean {
    if (this.#fraction !== undefined || this.#isSound) return false;
    const least = Math.max(Number(range.min), Number.MIN_SAFE_INTEGER);
    const most = Math.min(Number(range.max), Number.MAX_SAFE_INTEGER);
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (
        typeof value !== 'number' ||
        !(value >= least && value <= most && Number.isInteger(value))
      )
        return false;
    }
    return true;
  }

  /** `position` counts samples from 0, for messages. */
  forLane(lane: Lane): (value: Value, position: number) => Value {
    const fraction = this.#fraction ?? (this.#isSound ? lane.width - 1 : undefined);
    const scale = 2 ** (fraction ?? 0);
    const least = Math.max(Number(lane.range.min), Number.MIN_SAFE_INTEGER);
    const most = Math.min(Number(lane.range.max), Number.MAX_SAFE_INTEGER);
    return (value, position) => {
      // Nearly every sample fits, and needs no bigint.
      if (typeof value === 'number') {
        const word =
          fraction === undefined ? value : Math.sign(value) * Math.round(Math.abs(value) * scale);
        if (word >= least && word <= most && Number.isInteger(word)) return word;
      }
      return this.#convert(value, lane, fraction, position);
    };
  }

  #convert(value: Value, lane: Lane, fraction: number | undefined, position: number): bigint {
    if (fraction === undefined && typeof value === 'number' && !Number.isInteger(value)) {
      throw this.#fault(
        `Sample ${position} is ${value}, but the core takes integers. Give the fraction bits to ` +
          `keep: --input-frac ${lane.width - 1} suits values from -1 to 1.`,
      );
    }
    const integer = scaled(value, fraction ?? 0);
    if (contains(lane.range, integer)) return integer;
    // Full scale itself, 1.0, is one step too large for two's complement.
    const isFullScale = fraction !== undefined && integer === rangeOf(lane).max + 1n;
    if (lane.signed && isWholeFormat(lane) && (this.#isSound || isFullScale)) {
      this.clipped++;
      return clamp(integer, lane.range);
    }
    const shown = fraction ? `${value}, which becomes ${integer}` : String(value);
    throw this.#fault(
      `Sample ${position} is ${shown}, but the core takes ${describeRange(lane.range)} ` +
        `(${describeFormat(lane)}). ${advice(integer, lane, this.#flags)}`,
    );
  }

  #fault(message: string): InputError {
    return new InputError(`${this.#fileName}: ${message}`, 'input');
  }
}

function scaled(value: Value, fraction: number): bigint {
  if (typeof value === 'number' && Number.isFinite(value * 2 ** fraction)) {
    return fraction === 0 && Number.isInteger(value)
      ? BigInt(value)
      : scaleToInteger(value, fraction);
  }
  const half = fraction < 0 ? 1n << BigInt(-fraction - 1) : 0n;
  return (BigInt(value) + half) << BigInt(fraction);
}

function isWholeFormat(lane: Lane): boolean {
  return contains(lane.range, rangeOf(lane));
}

function clamp(value: bigint, { min, max }: Range): bigint {
  return value < min ? min : max;
}

function advice(value: bigint, lane: Lane, { width, unsigned }: InputFlags): string {
  if (value < 0n && !lane.signed) {
    if (!unsigned) return 'Add an offset to the samples.';
    return `Make the input signed: leave out ${unsigned}, or give ${unsigned.replace('--', '--no-')}.`;
  }
  const needed = signedWidth([value]) + Number(!isWholeFormat(lane)) - Number(!lane.signed);
  const scaling = 'the samples down with a lower --input-frac';
  return width ? `Raise ${width} to ${needed} or more, or scale ${scaling}.` : `Scale ${scaling}.`;
}
