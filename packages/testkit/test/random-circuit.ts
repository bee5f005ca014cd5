import {
  and,
  bits,
  CircuitBuilder,
  concat,
  constant,
  equal,
  less,
  multiply,
  not,
  or,
  Random,
  rangeOf,
  select,
  narrow,
  shiftLeft,
  shiftRight,
  sum,
  times,
  unsigned,
  wrap,
  wrapValue,
  xor,
} from '@tapwright/core';

const WIDTHS = [1, 2, 3, 7, 16, 31, 32, 33, 53, 63, 64, 65, 100, 128, 129];

/**
 * A circuit of every kind of node. Beside each signal is a function that gives its value in plain
 * `bigint` arithmetic, so the expected results owe nothing to the back ends.
 */
export function randomCircuit(seed: number, clocks: number) {
  const random = new Random(seed);
  const builder = new CircuitBuilder('random_circuit');
  const format = () => ({ width: random.pick(WIDTHS), signed: random.chance(0.5) });
  const extreme = (range) =>
    random.pick([range.min, range.max, random.within(range), random.within(range)]);

  const inputs = times(6, (index) => {
    const signal = builder.input(`in${index}`, format());
    const history = times(clocks, () => extreme(signal.range));
    return { signal, at: (clock) => history[clock] };
  });
  const scope = builder.section('Logic');
  const pool = [...inputs];
  const any = () => random.pick(pool);
  const some = () => times(random.integer(2, 3), any);
  const signals = (values) => values.map(({ signal }) => signal);
  const field = (width) => {
    const source = any();
    return {
      signal: bits(source.signal, 0, width),
      at: (t) => BigInt.asUintN(width, source.at(t)),
    };
  };
  const unary = (build, compute) => () => {
    const a = any();
    const signal = build(a.signal);
    return { signal, at: (t) => compute(a.at(t), signal) };
  };
  const binary = (build, compute) => () => {
    const [a, b] = [any(), any()];
    return { signal: build(a.signal, b.signal), at: (t) => BigInt(compute(a.at(t), b.at(t))) };
  };
  /** The last clock before `t` on which a condition held. */
  const lastWhen = (t, holds) => times(t, (clock) => clock).findLast(holds);

  const makers = [
    binary(multiply, (a, b) => a * b),
    binary(and, (a, b) => a & b),
    binary(or, (a, b) => a | b),
    binary(xor, (a, b) => a ^ b),
    binary(equal, (a, b) => a === b),
    binary(less, (a, b) => a < b),
    unary(not, (a, result) => wrapValue(~a, result)),
    unary((a) => wrap(a, format()), wrapValue),
    () => {
      const count = random.integer(1, 70);
      return random.chance(0.5)
        ? unary(
            (a) => shiftLeft(a, count),
            (a) => a << BigInt(count),
          )()
        : unary(
            (a) => shiftRight(a, count),
            (a) => a >> BigInt(count),
          )();
    },
    () => {
      const value = extreme(rangeOf(format()));
      return { signal: constant(value), at: () => value };
    },
    ...times(3, () => () => {
      const terms = some().map((value) => ({
        value,
        shift: random.pick([0, 0, 1, 5, 64]),
        negate: random.chance(0.5),
      }));
      const carry = random.chance(0.3) ? field(1) : undefined;
      const built = terms.map(({ value, shift, negate }) => ({
        signal: value.signal,
        shift,
        negate,
      }));
      const at = (t) =>
        terms.reduce(
          (total, { value, shift, negate }) => {
            const term = value.at(t) << BigInt(shift);
            return negate ? total - term : total + term;
          },
          carry?.at(t) ?? 0n,
        );
      return { signal: sum(built, carry?.signal), at };
    }),
    () => {
      const selector = field(random.integer(1, 2));
      const choices = times(2 ** selector.signal.width, any);
      return {
        signal: select(selector.signal, signals(choices)),
        at: (t) => choices[selector.at(t)].at(t),
      };
    },
    () => {
      const parts = some();
      const at = (t) =>
        parts
          .slice(0, -1)
          .reduceRight(
            (upper, { signal: { width }, at }) =>
              (upper << BigInt(width)) | BigInt.asUintN(width, at(t)),
            parts.at(-1).at(t),
          );
      return { signal: concat(signals(parts)), at };
    },
    () => {
      const range = rangeOf(format());
      const words = times(8, () => extreme(range));
      const address = field(3);
      return {
        signal: scope.table('rom', words).read(address.signal),
        at: (t) => words[address.at(t)],
      };
    },
    () => {
      const [next, enable, reset] = [any(), field(1), field(1)];
      const start = extreme(next.signal.range);
      const signal = scope
        .resetBy(reset.signal)
        .when('load', enable.signal)
        .register('state', next.signal, { reset: start });
      const at = (t) => {
        const clock = lastWhen(t, (each) => reset.at(each) || enable.at(each));
        return clock === undefined || reset.at(clock) ? start : next.at(clock);
      };
      return { signal, at };
    },
  ];

  const results = times(40, () => {
    const { signal, at } = random.pick(makers)();
    const known = [];
    const value = {
      signal: random.chance(0.4) ? scope.wire('value', signal) : signal,
      at: (t) => (known[t] ??= at(t)),
    };
    if (signal.width <= 200) pool.push(value);
    return value;
  }).filter(() => random.chance(0.5));

  // Memories start as junk, so their results are `undefined` until they have been written.
  const [data, writing, address] = [any(), field(1), field(2)];
  const readAddress = builder.input('read_address', unsigned(2));
  inputs.push({ signal: readAddress, at: (t) => BigInt((t * t + seed) % 3) });
  const reading = inputs.at(-1);
  const ram = scope.ram('store', 4, data.signal.range);
  ram.write(address.signal, data.signal, writing.signal);
  const line = scope.when('step', writing.signal).shiftRegister('line', 3, data.signal);
  const dataAt = (clock) => (clock === undefined ? undefined : data.at(clock));
  results.push(
    {
      signal: ram.read(readAddress),
      at: (t) =>
        dataAt(lastWhen(t, (each) => writing.at(each) && address.at(each) === reading.at(t))),
    },
    {
      signal: line.read(narrow(readAddress, { min: 0n, max: 2n })),
      at: (t) =>
        dataAt(
          times(t, (clock) => clock)
            .filter(writing.at)
            .at(-1 - Number(reading.at(t))),
        ),
    },
  );
  results.forEach(({ signal }, index) => builder.output(`out${index}`, signal));

  const wordsOf = (values) =>
    times(clocks, (t) =>
      values.map(({ signal, at }) =>
        at(t) === undefined ? undefined : BigInt.asUintN(signal.width, at(t)),
      ),
    );
  return { circuit: builder.finish(), stimulus: wordsOf(inputs), expected: wordsOf(results) };
}
