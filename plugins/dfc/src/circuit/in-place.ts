import { isSlot } from '@tapwright/blocks/control';
import { at, InputError, mux, narrow, not, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { ReorderSpec } from '@tapwright/kernels/reorder';
import type { Site, Store } from '../converter.js';
import { addressInOrder, strided, strideOf } from './address-patterns.js';
import type { Counter } from './address-patterns.js';
import { exchangeRam } from './static-ram.js';

/** An order that is its own inverse: blocks are addressed straight and permuted in turn. */
function alternating(perBlock: Scope, straight: Signal, permuted: Signal): Signal {
  const isPermuted = perBlock.declareRegister('is_permuted', unsigned(1), { reset: 0n });
  isPermuted.drive(not(isPermuted));
  return mux(isPermuted, permuted, straight);
}

/** Each block's stride is the last one's times `factor`, which is the address in slot `factor`. */
function growingStride(perBlock: Scope, counter: Counter, length: number, factor: number): Signal {
  const range = { min: 1n, max: BigInt(length - 2) };
  const stride = perBlock.declareRegister('stride', range, { reset: 1n });
  const address = perBlock.wire('next_address', strided('address', counter, length, stride));
  const capturing = counter.stepping.when('at_factor', isSlot(counter.slot, factor));
  stride.drive(capturing.register('next_stride', narrow(address, range)));
  return address;
}

/** One block of RAM. Each block is addressed as the one before, permuted once more. */
export function inPlace(site: Site, { permutation, lanes }: ReorderSpec): Store {
  const { sequencer, target } = site;
  const { length } = permutation;
  const isOwnInverse = permutation.every((input, j) => at(permutation, input) === j);
  const factor = isOwnInverse ? undefined : strideOf(permutation);
  if (lanes > 1 || (!isOwnInverse && factor === undefined)) {
    throw new InputError(
      '--in-place needs one lane, and a transposer or an order that is its own inverse, as reversals are. ' +
        'For any order on one lane, use --arch sra --storage ram.',
      'inPlace',
    );
  }

  const scope = site.scope.section('Addresses', { role: 'control' });
  const perBlock = scope.when('next_block', sequencer.ends(0));
  const counter = {
    slot: sequencer.slot(0),
    isLast: sequencer.lastInput,
    stepping: scope.when('address_step', sequencer.step(0)),
  };
  const address =
    factor === undefined
      ? alternating(
          perBlock,
          counter.slot,
          addressInOrder('permuted', counter, permutation, target).address,
        )
      : growingStride(perBlock, counter, length, factor);
  return {
    ...exchangeRam(site, length, scope.register('address', address), 1),
    writesPerBlock: length,
  };
}
