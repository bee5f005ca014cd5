/** A serial unit in a fabric where wires are the scarce resource. */
export interface WireBudget {
  readonly inputBits: number;
  readonly taps: number;
  /** The width of a table word. */
  readonly wordBits: number;
  /** How many signals one wire can carry in turn for each use of the tables. */
  readonly clocksPerWire: number;
}

/**
 * Amirtharajah's rule for the bit planes to read at once. Each plane takes a wire for every tap and
 * every bit of a word, and saves clocks. Ask for `clocksPerSample` to get that core.
 */
export function balanceWires(budget: WireBudget): { planes: number; clocksPerSample: number } {
  const { inputBits, taps, wordBits, clocksPerWire } = budget;
  const planes = Math.ceil(Math.sqrt(inputBits / (clocksPerWire * (taps + wordBits))));
  return { planes, clocksPerSample: Math.ceil(inputBits / planes) };
}
