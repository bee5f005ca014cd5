import { readCoefficients, readMatrix, readSamples, sourceOf } from '../src/index.js';

const SHAPES = {
  matrix: {},
  sections: { isCascade: true },
  steps: { columns: [['target', 'to'], ['source', 'from'], ['delay'], ['coefficient', 'weight']] },
  bank: {
    rows: [
      ['dec_lo', 'Lo_D', 'low'],
      ['dec_hi', 'Hi_D', 'high'],
    ],
    unused: ['rec_lo', 'rec_hi'],
  },
};
const SIGNED_16 = { width: 16, signed: true };

/** Reads a file as `taps`, `samples`, or a matrix of one of the shapes above. */
export function readAs(use, name, content, options = {}) {
  const source = sourceOf(name, content);
  const warnings = [];
  const warn = (message) => warnings.push(message);
  if (use === 'samples') {
    const { columns, blocks } = readSamples(
      source,
      { lane: SIGNED_16, lanes: 1, ...options },
      warn,
    );
    const { column } = options;
    const isPicked = (_, index) => column === undefined || index % columns === column;
    return { columns, values: [...blocks].flat().filter(isPicked), warnings };
  }
  const read = use === 'taps' ? readCoefficients : readMatrix;
  return { ...read(source, options, warn, SHAPES[use]), warnings };
}
