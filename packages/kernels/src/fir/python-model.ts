import { at, chunks, laneSlots, rangeOf } from '@tapwright/core';
import type { Core, OutputRule, Rounding, Stream } from '@tapwright/core';
import type { FirSpec } from './specify.js';

const TAPS_IN_A_LINE = 8;

/** When a result that lies exactly halfway goes up, given the integer `low` below it. */
const TIE_GOES_UP: Readonly<Record<Exclude<Rounding, 'floor'>, string>> = {
  'half-up': 'True',
  'half-down': 'False',
  'half-away': 'low >= 0',
  'half-to-zero': 'low < 0',
  'half-even': 'low % 2 == 1',
  'half-odd': 'low % 2 == 0',
};

function outputSteps({ drop, round, limit, overflow }: OutputRule): string[] {
  const steps: string[] = [];
  if (drop > 0 && round === 'floor') steps.push(`y >>= ${drop}`);
  if (drop > 0 && round !== 'floor') {
    const half = `1 << ${drop - 1}`;
    steps.push(
      `low, rest = divmod(y, 1 << ${drop})`,
      `y = low + (rest > ${half} or (rest == ${half} and ${TIE_GOES_UP[round]}))  # ${round}`,
    );
  }
  if (limit) {
    const { min, max } = rangeOf(limit);
    steps.push(
      overflow === 'wrap'
        ? `y = (y + ${-min}) % (1 << ${limit.width}) - ${-min}  # wraps`
        : `y = min(max(y, ${min}), ${max})  # saturates`,
    );
  }
  return [...steps, 'return y'];
}

function listOf(taps: readonly bigint[]): string {
  const rows = chunks(taps, TAPS_IN_A_LINE).map((row) => `        ${row.join(', ')},\n`);
  return `    [\n${rows.join('')}    ],\n`;
}

function slotBits(stream: Stream): number {
  return at(laneSlots(stream), 0).padded.width;
}

/** A module that needs only NumPy. It computes in Python's integers, so no width is too large. */
export function firPythonModel(spec: FirSpec, core: Pick<Core, 'name' | 'streams'>): string {
  const { sets, interpolate, decimate, phase, channels, lanes, outputLanes, channelSets } = spec;
  const { input, output } = core.streams;
  const result = at(output.lanes, 0);
  const history =
    Math.ceil((at(sets, 0).length - Math.min(0, phase)) / interpolate) + outputLanes * decimate;
  return `"""The exact outputs of the core ${core.name}. Written by Tapwright.

    model = Model()
    y = model.process(x)  # as often as you like: it keeps its history

x has a row for each sample, and a column for each signal: the paths of channel 0, then those of
channel 1, and so on. One signal may be a plain list. y has the same form.
"""

import numpy as np

SETS = [
${sets.map(listOf).join('')}]
INTERPOLATE, DECIMATE, PHASE = ${interpolate}, ${decimate}, ${phase}
CHANNELS, PATHS = ${channels}, ${input.paths ?? 1}
LANES_IN, LANES_OUT = ${lanes}, ${outputLanes}  # the samples of one signal in a beat
SLOT_IN, SLOT_OUT = ${slotBits(input)}, ${slotBits(output)}  # the bits of tdata for each value
HISTORY = ${history}


def finish(y):
    """From an exact sum to an output word."""
${outputSteps(spec.output)
  .map((step) => `    ${step}\n`)
  .join('')}

class Model:
    """Starts as the core does. Between two blocks, you may change \`sets\` and \`chosen\`."""

    def __init__(self):
        self.sets = [list(taps) for taps in SETS]
        self.chosen = ${channelSets ? `[${channelSets.join(', ')}]` : '[0] * CHANNELS'}  # the set of each channel
        self._samples = np.zeros((HISTORY, CHANNELS * PATHS), dtype=object)
        self._taken = self._made = 0
        self._results = []

    def process(self, x):
        """Gives the results that these samples complete, in whole output beats."""
        block = np.array(x).astype(object).reshape(-1, CHANNELS * PATHS)
        self._samples = np.vstack([self._samples[-HISTORY:], block])
        self._taken += len(block)
        group = 1 if INTERPOLATE > 1 else LANES_OUT
        while self._newest(self._made + group - 1) < self._taken:
            self._results += [self._result(self._made + lane) for lane in range(group)]
            self._made += group
        whole = len(self._results) // LANES_OUT * LANES_OUT
        ready, self._results = self._results[:whole], self._results[whole:]
        y = np.array(ready, dtype=${result.width + Number(!result.signed) > 64 ? 'object' : 'np.int64'}).reshape(-1, CHANNELS * PATHS)
        return y.ravel() if np.ndim(x) == 1 else y

    def _newest(self, n):
        return (n * DECIMATE + max(PHASE, 0)) // INTERPOLATE

    def _result(self, n):
        sample, first_tap = divmod(n * DECIMATE + PHASE, INTERPOLATE)
        newest_first = self._samples[len(self._samples) - self._taken + sample :: -1]
        row = []
        for signal in range(CHANNELS * PATHS):
            taps = self.sets[self.chosen[signal // PATHS]][first_tap::INTERPOLATE]
            row.append(finish(sum(int(h) * int(x) for h, x in zip(taps, newest_first[:, signal]))))
        return row


def pack(x):
    """The words for s_axis_data_tdata that carry these samples."""
    words = []
    for beat in np.array(x).astype(object).reshape(-1, LANES_IN * PATHS):
        slots = [int(value) % 2**SLOT_IN for value in beat]
        words.append(sum(bits << (SLOT_IN * slot) for slot, bits in enumerate(slots)))
    return words


def unpack(words):
    """The results in these words of m_axis_data_tdata, as one list in the order of \`y.ravel()\`."""
    values = []
    for word in words:
        for slot in range(LANES_OUT * PATHS):
            bits = (int(word) >> (SLOT_OUT * slot)) % 2**SLOT_OUT
            values.append(${result.signed ? 'bits if bits < 2 ** (SLOT_OUT - 1) else bits - 2**SLOT_OUT' : 'bits'})
    return values
`;
}
