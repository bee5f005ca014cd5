import { flagOf, inputKeys } from '@tapwright/core';
import type { InputProperty, Kernel, Stream, Warn } from '@tapwright/core';
import { coefficientFileOptions } from '@tapwright/formats';
import type { ByteSource, SampleOptions } from '@tapwright/formats';
import type { BeatRun } from '@tapwright/sim';
import { z } from 'zod';

export const simulateOptions = z.object({
  inputFormat: z.string().optional().meta({
    description: "Stands for the input's extension, such as cs16, s16be, hex or csv.",
    placeholder: 'NAME',
  }),
  inputVariable: z.string().optional().meta({
    description: 'Picks a variable or a column of the samples by its name.',
    placeholder: 'NAME',
  }),
  column: z.int().min(0).optional().meta({
    description: "Picks a table's column or a sound's channel, from 0.",
    placeholder: 'K',
  }),
  inputFrac: z.int().min(-128).max(128).optional().meta({
    description:
      'Multiplies samples by 2^BITS and rounds them. Float WAV and raw floats fill the width by themselves.',
    placeholder: 'BITS',
  }),
  frameLength: z
    .int()
    .min(1)
    .optional()
    .describe(
      'For kernels on frames, cuts a list into frames. Otherwise each row of a table is one. With --framing, the beats from one tlast to the next.',
    ),
  words: coefficientFileOptions.shape.words,
  decimal: coefficientFileOptions.shape.decimal,
});

export interface InputChoices extends z.output<typeof simulateOptions> {
  readonly input: ByteSource;
  /** Set if `words` is meant for another file, and so holds only if this one looks like words too. */
  readonly areWordsInDoubt?: boolean;
  readonly warn: Warn;
}

/** A sample file as the input of one or more copies of a core. */
export interface BeatSource {
  readonly copies: number;
  readonly sampleRate?: number;
  /** Set if each pair of columns is I and Q. */
  readonly isComplex?: boolean;
  /** Set if each frame was a row of a table, so that the results leave as rows too. */
  readonly framesAreRows?: boolean;
  /** For a core on blocks, whose results keep the shape of its input: the values in a row. */
  readonly rowLength?: number;
  /** Set if each of a core's channels had a column of its own. */
  readonly channelsAreColumns?: boolean;
  /** In each block, the beats for each copy. */
  readonly blocks: Iterable<readonly BeatRun[]>;
}

/** The flags that set each property of a core's input, for advice. */
export type InputFlags = Readonly<Partial<Record<InputProperty, string>>>;

/** A file on its way into a core. */
export interface Reading extends InputChoices {
  readonly flags: InputFlags;
}

export function inputFlagsOf({ parameters }: Kernel): InputFlags {
  const keys = Object.entries(inputKeys(parameters));
  return Object.fromEntries(keys.map(([property, key]) => [property, flagOf(key)]));
}

export function sampleOptionsFor(
  { lanes, channels = 1 }: Stream,
  choices: InputChoices,
): SampleOptions {
  const {
    column,
    decimal,
    words,
    areWordsInDoubt,
    inputFormat: format,
    inputVariable: variable,
  } = choices;
  return {
    column,
    decimal,
    words,
    areWordsInDoubt,
    format,
    variable,
    lane: lanes[0],
    lanes: lanes.length * channels,
  };
}

export const BLOCK_BEATS = 4096;
