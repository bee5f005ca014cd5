import { roundAndLimit } from '@tapwright/blocks/arithmetic';
import { validPipeline } from '@tapwright/blocks/pipeline';
import { sampleHistory } from '@tapwright/blocks/storage';
import { singleResultCore, streamCore } from '@tapwright/blocks/stream';
import {
  add,
  at,
  bits,
  constant,
  defineArchitecture,
  multiply,
  shiftLeft,
  sum,
  wrap,
} from '@tapwright/core';
import type { Architecture, Design, Kernel, Request, Scope, Signal } from '@tapwright/core';
import { cmul, modadd, modmul, mul } from '@tapwright/kernels/arithmetic';
import { biquad } from '@tapwright/kernels/biquad';
import { z } from 'zod';

/** What an engineer writes with `*` and `+`, behind our handshake so that the figures compare. */
function inferred<Spec>(
  kernel: Kernel<z.ZodObject, Spec>,
  build: (request: Request<Spec>) => Design,
): Architecture {
  return defineArchitecture({
    kernel,
    name: 'inferred',
    summary: 'operators',
    options: z.object({}),
    presets: [],
    build,
  });
}

/** One operator between input registers and an output register. */
function oneOperator<Spec>(
  kernel: Kernel<z.ZodObject, Spec>,
  apply: (a: Signal, b: Signal, spec: Spec) => Signal,
): Architecture {
  return inferred(kernel, (request) => ({
    facts: [],
    ...streamCore(request, (scope, { lanes, valid }) => {
      const section = scope.section('Operator');
      const operands = lanes.map((lane, index) => section.register(`operand${index}`, lane));
      const result = wrap(
        apply(at(operands, 0), at(operands, -1), request.spec),
        at(request.streams.output.lanes, 0),
      );
      return {
        output: {
          valid: validPipeline(scope, valid)(2),
          lanes: [section.register('result', result)],
        },
        latency: 2,
      };
    }),
  }));
}

export const inferredCmul = oneOperator(cmul, (x, _, spec) => multiply(x, constant(spec.constant)));
export const inferredMul = oneOperator(mul, multiply);
export const inferredModadd = oneOperator(modadd, add);
export const inferredModmul = oneOperator(modmul, (a, b) => bits(multiply(a, b), 0, a.width));

/** Direct form I with five multipliers in each section, at one sample a clock. */
export const inferredBiquad = inferred(biquad, (request) =>
  singleResultCore(request, (scope, { value, valid }) => {
    const { sections, word, feedback, inputShift } = request.spec;
    const validAt = validPipeline(scope, valid);
    const result = sections.reduce(
      (input, { b, a }, index) => {
        const section: Scope = scope.within(`section${index}`).section('Section');
        const x = sampleHistory(section.when('takes', validAt(index)), 'x', input, b.length);
        const next = section.declareWire('y', word);
        const y = sampleHistory(section.when('steps', validAt(index + 1)), 'y', next, a.length);
        const weights = [...b, ...a.map((weight) => -weight)];
        const products = [...x, ...y].map((operand, place) =>
          multiply(operand, constant(at(weights, place))),
        );
        next.drive(wrap(roundAndLimit(section, sum(products), feedback), word));
        return next;
      },
      wrap(shiftLeft(value, inputShift), word),
    );
    return { result, valid: validAt(sections.length), latency: sections.length, facts: [] };
  }),
);
