import { CircuitBuilder, countParts, Random, signed, times, total } from '@tapwright/core';
import { Simulator } from '@tapwright/sim';
import { describe, expect, it } from 'vitest';
import {
  findAdderGraph,
  graphAdders,
  multiplyByConstants,
  resolveTerm,
  sumOfProducts,
  timedTerm,
} from '../src/arithmetic/index.js';

const OPTIONS = { pipeline: 'full', minimise: 'area', effort: 1 };

/** What a graph makes of an input of 1. */
function evaluate({ recipes, constants }) {
  const made = new Map([[1, 1]]);
  const valueOf = ({ of, shift, negate }) => made.get(of) * 2 ** shift * (negate ? -1 : 1);
  for (const { value, parts } of recipes) made.set(value, valueOf(parts[0]) + valueOf(parts[1]));
  return constants.map((parts) => total(parts.map((part) => BigInt(valueOf(part)))));
}

function addersFor(constants) {
  const graph = findAdderGraph(constants.map(BigInt));
  expect(evaluate(graph)).toEqual(constants.map(BigInt));
  return graphAdders(graph);
}

describe('a single constant', () => {
  it('is optimal below 2^12', () => {
    const costs = times(2048, (index) => addersFor([2 * index + 1]));
    const sum = (some) => some.reduce((all, cost) => all + cost);
    expect([sum(costs.slice(0, 128)), sum(costs)]).toEqual([291, 6387]);
    expect([1, 2, 3, 4].map((cost) => 2 * costs.indexOf(cost) + 1)).toEqual([3, 11, 43, 683]);
  });

  it('needs five adders first at 14709', () => {
    expect(times(6, (step) => addersFor([14699 + 2 * step]) === 5)).toEqual([
      false,
      false,
      false,
      false,
      false,
      true,
    ]);
  });

  it('gets signs and powers of two for nothing', () => {
    expect([0, 1, -64, -683 * 4].map((constant) => addersFor([constant]))).toEqual([0, 0, 0, 4]);
  });
});

describe('several constants', () => {
  it('share adders', () => {
    // The least possible is an adder for each, which 7, 29 = 4 * 7 + 1 and 43 = 2 * 7 + 29 reach.
    expect(addersFor([43, 29, -14, 7])).toBe(3);
    expect(addersFor([29, 43])).toBe(3);
  });

  it.each([
    [40, 12],
    [6, 30],
    [3, 64],
    [300, 16],
  ])('are all made, for %i of %i bits', (count, bits) => {
    const random = new Random(count);
    const constants = times(count, () =>
      random.within({ min: -(1n << BigInt(bits - 1)), max: 1n << BigInt(bits - 1) }),
    );
    const separately = total(
      constants.map((each) => BigInt(((3n * each) ^ each).toString(2).split('1').length - 2)),
    );
    expect(addersFor(constants)).toBeLessThan(Number(separately));
  });
});

describe('in hardware', () => {
  it('makes 7x no wider than it is, though 8x - x could be', () => {
    const circuit = new CircuitBuilder('top');
    const input = timedTerm(circuit.input('x', signed(8)));
    const { products } = multiplyByConstants(circuit.section('Block'), input, [7n], {
      ...OPTIONS,
      positive: true,
    });
    expect(products[0].signal).toMatchObject({ width: 11, range: { min: -896n, max: 889n } });
  });

  async function network(options) {
    const constants = [489n, -885n, 1160n, 2393n, -3309n, 6098n, 13074n, 25061n];
    const builder = new CircuitBuilder('top');
    const inputs = constants.map((_, index) => timedTerm(builder.input(`x${index}`, signed(10))));
    const scope = builder.section('Network');
    const { total: result, graph } = sumOfProducts(scope, inputs, constants, {
      ...OPTIONS,
      ...options,
    });
    builder.output('y', resolveTerm(scope, 'y', result));
    const circuit = builder.finish();

    const simulator = await Simulator.compile(circuit);
    constants.forEach((constant, index) => simulator.set(`x${index}`, constant < 0n ? 511 : -512));
    times(result.stage, () => [simulator.settle(), simulator.tick()]);
    simulator.settle();
    expect(simulator.get('y')).toBe(
      total(constants.map((each) => each * (each < 0n ? 511n : -512n))),
    );
    expect(result.signal.range.min << BigInt(result.shift)).toBe(simulator.get('y'));
    expect(countParts(circuit).adders).toBe(graphAdders(graph) + constants.length - 1);
    return { ...countParts(circuit), depth: longestChain(circuit) };
  }

  /** The most adders between two registers. */
  function longestChain({ nodes }) {
    const depths = new Map();
    for (const node of nodes) {
      const { op, terms, source } = node.operation;
      const before = (terms?.map(({ signal }) => signal) ?? [source]).map(
        (each) => depths.get(each) ?? 0,
      );
      depths.set(node, Math.max(...before) + Number(op === 'sum'));
    }
    return Math.max(...depths.values());
  }

  it('trades registers for logic depth', async () => {
    const [full, half, none] = await Promise.all(
      ['full', 'half', 'none'].map((pipeline) => network({ pipeline })),
    );
    expect([full.depth, half.depth, none.registerBits]).toEqual([1, 2, 0]);
    expect(half.registerBits).toBeLessThan(0.7 * full.registerBits);
    expect(none.depth).toBeGreaterThan(2);
  });

  it('spends adders to save registers, unless told not to', async () => {
    const [area, adders] = await Promise.all(
      ['area', 'adders'].map((minimise) => network({ minimise })),
    );
    expect(adders.adders).toBeLessThanOrEqual(area.adders);
    expect(area.registerBits).toBeLessThanOrEqual(adders.registerBits);
  });
});
