import { cmulShiftAdd } from '@tapwright/fir-classic';
import {
  cmulApc,
  cmulApcOms,
  cmulOms,
  cmulTable,
  mulCounter,
  mulOddmux,
  mulSquares,
} from '@tapwright/mult-memory';
import { modaddLoopfree, modmulLoopfree, modmulOddlog, mulDualmod } from '@tapwright/stored-logic';
import type { Architecture } from '@tapwright/core';
import { contender, contest } from './contest.js';
import type { Contender } from './contest.js';
import { inferredCmul, inferredModadd, inferredModmul, inferredMul } from './inferred.js';
import type { Section } from './report.js';

function inLogic(architecture: Architecture, operator: string): Contender {
  return { title: `\`${operator}\` in LUTs`, architecture, withoutDsps: true };
}

const CONSTANTS = {
  '173, 8 bits': { constant: 173, width: 8 },
  '10,033, 16 bits': { constant: 10_033 },
  '14,709, 16 bits': { constant: 14_709 },
  '14,709, 16 bits, `ice40`': { constant: 14_709, target: 'ice40' },
  '1,518,500,250, 16 bits': { constant: 1_518_500_250 },
  '1,518,500,250, 32 bits': { constant: 1_518_500_250, width: 32 },
};

const PRODUCTS = {
  '4 x 4': { width: 4, unsigned: true },
  '8 x 8': { width: 8, unsigned: true },
  '12 x 4': { width: 12, bWidth: 4, unsigned: true },
  '16 x 16, signed': { width: 16 },
};

const MODULI = Object.fromEntries([3, 4, 6, 8].map((width) => [2 ** width, { width }]));

export const multipliers: Section = async ({ pool }) => [
  '## Multipliers and modular arithmetic',
  'LUTs / flip-flops / block RAMs, with default options, on `xc7` unless stated. The operators are what an engineer ' +
    'writes by hand, between two registers and behind the same handshake. A gap means that the size is refused.',
  await contest(
    'Constant, signed input',
    CONSTANTS,
    [
      inLogic(inferredCmul, '*'),
      ...[cmulShiftAdd, cmulTable, cmulOms, cmulApc, cmulApcOms].map((each) => contender(each)),
    ],
    pool,
  ),
  await contest(
    'Two inputs',
    PRODUCTS,
    [
      contender(inferredMul, {}, '`*`'),
      inLogic(inferredMul, '*'),
      ...[mulOddmux, mulCounter, mulSquares, mulDualmod].map((each) => contender(each)),
    ],
    pool,
  ),
  await contest(
    'Modulus',
    MODULI,
    [
      inLogic(inferredModadd, '+'),
      contender(modaddLoopfree, {}, '`loopfree` sum'),
      inLogic(inferredModmul, '*'),
      contender(modmulLoopfree, {}, '`loopfree` product'),
      contender(modmulOddlog),
      contender(modmulOddlog, { form: 'array' }, 'Its array'),
    ],
    pool,
  ),
];
