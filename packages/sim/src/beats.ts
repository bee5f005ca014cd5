import { at, dataWidth, laneSlots, packLanes, unpackLanes } from '@tapwright/core';
import type { Beat, Channel, LaneSlot, Random, Stream } from '@tapwright/core';
import { packLane, unpackLane, WORD_BITS } from './packed-lanes.js';

/** A port that travels with `tvalid`, and where it lies in a packed beat. */
export interface Field {
  readonly port: keyof Channel;
  readonly width: number;
  readonly offset: number;
  readonly words: number;
}

/** Beats without an object for each, which long simulations could not afford. */
export interface BeatRun {
  /** The lanes of each beat in turn. Those that are numbers are whole. */
  readonly values: readonly (number | bigint)[];
  /** The indices of the beats that end a frame, in order. */
  readonly frameEnds: readonly number[];
}

/** Converts beats to and from runs of 32-bit words, the form in which the driver moves them. */
export class BeatCodec {
  readonly fields: Field[] = [];
  /** The words of one beat. */
  readonly stride: number;
  readonly #slots: readonly LaneSlot[];
  readonly #paddingMask: bigint;

  constructor(stream: Stream) {
    const widths = {
      data: dataWidth(stream),
      last: stream.framed ? 1 : 0,
      user: stream.userWidth ?? 0,
    };
    let offset = 0;
    for (const port of ['data', 'last', 'user'] as const) {
      const words = Math.ceil(widths[port] / WORD_BITS);
      if (words > 0) this.fields.push({ port, width: widths[port], offset, words });
      offset += words;
    }
    this.stride = offset;
    this.#slots = laneSlots(stream);
    this.#paddingMask = packLanes(
      this.#slots,
      stream.lanes.map(({ width }) => -1n << BigInt(width)),
    );
  }

  /** With `junk`, the padding of each lane is random, as a core must ignore it. */
  pack(beats: readonly Beat[], junk?: Random): Int32Array {
    const packed = new Int32Array(beats.length * this.stride);
    beats.forEach((beat, index) => {
      for (const { port, offset, words } of this.fields) {
        let value = this.#valueOf(beat, port, junk);
        for (let word = 0; word < words; word++, value >>= BigInt(WORD_BITS)) {
          packed[index * this.stride + offset + word] = Number(BigInt.asIntN(WORD_BITS, value));
        }
      }
    });
    return packed;
  }

  unpack(packed: Int32Array): Beat[] {
    const beats: Beat[] = [];
    for (let start = 0; start < packed.length; start += this.stride) {
      const beat: { lanes: bigint[]; last?: boolean; user?: bigint } = { lanes: [] };
      for (const { port, offset, words } of this.fields) {
        let value = 0n;
        for (let word = words - 1; word >= 0; word--) {
          value = (value << BigInt(WORD_BITS)) | BigInt(at(packed, start + offset + word) >>> 0);
        }
        if (port === 'data') beat.lanes = unpackLanes(this.#slots, value);
        if (port === 'last') beat.last = value === 1n;
        if (port === 'user') beat.user = value;
      }
      beats.push(beat);
    }
    return beats;
  }

  packRun({ values, frameEnds }: BeatRun): Int32Array {
    const { stride } = this;
    const lanes = this.#slots.length;
    const packed = new Int32Array((values.length / lanes) * stride);
    this.#slots.forEach((slot, lane) => packLane(packed, stride, slot, values, lane, lanes));
    const last = this.fields.find(({ port }) => port === 'last');
    if (last) for (const beat of frameEnds) packed[beat * stride + last.offset] = 1;
    return packed;
  }

  unpackRun(packed: Int32Array): BeatRun {
    const { stride } = this;
    const lanes = this.#slots.length;
    const values = new Array<number | bigint>((packed.length / stride) * lanes);
    this.#slots.forEach((slot, lane) => unpackLane(packed, stride, slot, values, lane, lanes));
    const frameEnds: number[] = [];
    const last = this.fields.find(({ port }) => port === 'last');
    for (let beat = 0; last && beat * stride < packed.length; beat++) {
      if (packed[beat * stride + last.offset] === 1) frameEnds.push(beat);
    }
    return { values, frameEnds };
  }

  #valueOf(beat: Beat, port: keyof Channel, junk?: Random): bigint {
    if (port === 'last') return beat.last ? 1n : 0n;
    if (port === 'user') return beat.user ?? 0n;
    const data = packLanes(this.#slots, beat.lanes);
    if (!junk) return data;
    return data ^ (junk.within({ min: 0n, max: this.#paddingMask }) & this.#paddingMask);
  }
}
