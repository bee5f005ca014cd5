import { at, times } from '@tapwright/core';

/** The word that each bank takes in each input beat, and the one that it gives in each output beat. */
interface Bank {
  readonly written: readonly number[];
  readonly read: readonly number[];
}

const NONE = -1;

/**
 * Spreads a block over as many banks as there are lanes, so that no beat needs a bank twice. The
 * words are the edges of a regular bipartite graph of input and output beats, and the banks colour
 * them, which Kőnig's theorem says is always possible.
 */
export function assignBanks(permutation: readonly number[], lanes: number): Bank[] {
  const beats = permutation.length / lanes;
  const banks = times(lanes, () => ({
    written: times(beats, () => NONE),
    read: times(beats, () => NONE),
  }));
  type OpenBank = (typeof banks)[number];
  const outputBeats = permutation.map(() => 0);
  permutation.forEach((word, position) => (outputBeats[word] = Math.floor(position / lanes)));
  const beatsOf = (word: number): [number, number] => [
    Math.floor(word / lanes),
    at(outputBeats, word),
  ];
  const put = (bank: OpenBank, word: number, content: number): void => {
    const [input, output] = beatsOf(word);
    bank.written[input] = bank.read[output] = content;
  };

  /** Frees `busy` in an output beat, by swapping the two banks along the chain of words that conflict. */
  const swapAlongChain = (busy: OpenBank, idle: OpenBank, outputBeat: number): void => {
    const chain: number[] = [];
    for (let word = at(busy.read, outputBeat); word !== NONE;) {
      const [input, output] = beatsOf(word);
      word = chain.push(word) % 2 === 1 ? at(idle.written, input) : at(busy.read, output);
    }
    chain.forEach((word, index) => put(index % 2 === 0 ? busy : idle, word, NONE));
    chain.forEach((word, index) => put(index % 2 === 0 ? idle : busy, word, word));
  };

  for (let word = 0; word < permutation.length; word++) {
    const [input, output] = beatsOf(word);
    const canWrite = banks.filter(({ written }) => written[input] === NONE);
    const canRead = banks.filter(({ read }) => read[output] === NONE);
    const bank = canWrite.find(({ read }) => read[output] === NONE) ?? at(canWrite, 0);
    if (bank.read[output] !== NONE) swapAlongChain(bank, at(canRead, 0), output);
    put(bank, word, word);
  }
  return banks;
}
