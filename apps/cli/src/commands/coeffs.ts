import { dcGain, quantise, quantisingParameters, symmetryOf } from '@tapwright/core';
import { readingOptions } from '@tapwright/flow';
import { coefficientFileOptions, readCoefficients } from '@tapwright/formats';
import type { Command } from 'commander';
import { coefficientSource } from '../coefficient-input.js';
import { addFlags, typedFlags } from '../flags.js';
import { factLines, print, printJson, warn } from '../terminal.js';

export function defineCoeffs(command: Command): void {
  command
    .argument('<file>', 'A coefficient file.')
    .option('--json', 'Prints JSON, with the values unscaled.');
  addFlags(command, 'Quantising', quantisingParameters);
  addFlags(command, 'Coefficient files', coefficientFileOptions);

  command.action((path: string, { json }: { json?: boolean }) => {
    const options = readingOptions(typedFlags(command));
    const { format, values, sets, quantising } = readCoefficients(
      coefficientSource(path),
      options,
      warn,
    );
    // The report itself says how real values are rounded.
    const quantised = quantise(values, quantising, () => undefined);
    const { width, fraction, reals } = quantised;
    const symmetry = symmetryOf(quantised.values);
    const gain = dcGain(quantised);

    if (json) {
      printJson({
        format,
        taps: values.length,
        symmetry,
        width,
        fraction,
        dcGain: gain,
        values,
        quantised: reals && quantised.values,
        sets: sets.length > 1 ? sets : undefined,
      });
      return;
    }
    const facts = [
      {
        label: 'Format',
        value: format + (sets.length > 1 ? `, set ${options.set ?? 0} of ${sets.length}` : ''),
      },
      { label: 'Taps', value: `${values.length}, ${reals ? 'real' : 'integer'}` },
      { label: 'Symmetry', value: symmetry },
      { label: 'Width', value: `${width} bits, signed, with ${fraction} fraction bits` },
      { label: 'DC gain', value: String(Number(gain.toPrecision(12))) },
      { label: 'Values', value: values.join(', ') },
      ...(reals ? [{ label: 'Quantised', value: quantised.values.join(', ') }] : []),
    ];
    print(factLines(facts, ''));
  });
}
