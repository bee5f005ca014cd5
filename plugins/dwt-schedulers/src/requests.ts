import { InputError, plural } from '@tapwright/core';
import type { Request } from '@tapwright/core';
import type { WaveletSpec } from '@tapwright/kernels/wavelets';

/** Refuses a transform that an architecture's schedule is not made for. */
export function requireKind(
  { spec }: Request<WaveletSpec>,
  name: string,
  {
    mode,
    hasInverse = false,
  }: { readonly mode: WaveletSpec['mode']; readonly hasInverse?: boolean },
): void {
  if (spec.mode !== mode) {
    throw InputError.referral(
      `The mode is ${spec.mode}, but ${name} builds only ${mode}. Set --mode ${mode}${mode === 'zero' ? '' : ' and --length'}, or leave out --arch.`,
      'mode',
    );
  }
  if (spec.isInverse && !hasInverse) {
    throw new InputError(
      `--inverse is given, but ${name} has none. Use --arch lattice or lifting, which take its bands.`,
      'inverse',
    );
  }
}

export function requireRate({ clocksPerSample }: Request, name: string, needed: number): void {
  if (clocksPerSample === undefined || clocksPerSample >= needed) return;
  throw InputError.referral(
    `--clocks-per-sample is ${clocksPerSample}, but ${name} needs ${plural(needed, 'clock')}. Raise it, or leave out --arch.`,
    'clocksPerSample',
  );
}
