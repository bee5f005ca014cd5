import type { Parameter } from '@tapwright/core';
import type { Settings } from '@tapwright/flow';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { replaceQuery } from '../route.js';
import { Field } from './field.js';
import { Remarks } from './remarks.js';
import type { LatestJob } from './service.js';
import type { Answer } from './worker.js';

/** What a script can leave open. */
const CHOICES: readonly Parameter[] = [
  {
    key: 'instance',
    flag: '--instance',
    description: 'Picks one of several FIR Compilers in a script.',
    type: 'text',
    required: false,
  },
  {
    key: 'inputWidth',
    flag: 'Input width',
    description: 'For a block design that takes it from the core before.',
    type: 'integer',
    required: false,
  },
];

export function isVendorFileName({ name }: File): boolean {
  return /\.(xci|tcl)$/i.test(name);
}

interface Props {
  readonly reader: LatestJob;
  /** The settings of a FIR Compiler, and any coefficient files that they name. */
  readonly files: readonly File[];
  readonly onDone: () => void;
  readonly onRefused: () => void;
}

/** Replaces all the settings by those of a FIR Compiler. */
export function Import({ reader, files, onDone, onRefused }: Props): VNode {
  const [choices, setChoices] = useState<Settings>({});
  const [answer, setAnswer] = useState<Answer<Settings>>();
  useEffect(() => {
    void reader
      .run((service) => service.importFiles(files, choices))
      .then((result) => {
        setAnswer(result);
        if (!result.value) return onRefused();
        onDone();
        replaceQuery(result.value);
      });
  }, [files, choices]);

  const problems = answer?.problems ?? [];
  return (
    <>
      <div role="status">
        {answer?.value && <p class="passed">Read {answer.value.name}.</p>}
        <Remarks answer={answer} />
        {problems.length > 0 && <p>If it names a coefficient file, drop that here too.</p>}
      </div>
      <details open={problems.length > 0 || Object.keys(choices).length > 0}>
        <summary>How to read it</summary>
        {CHOICES.map((parameter) => (
          <Field
            key={parameter.key}
            parameter={parameter}
            text={choices[parameter.key] ?? ''}
            implied=""
            problems={[]}
            onChange={(text) => setChoices({ ...choices, [parameter.key]: text })}
          />
        ))}
      </details>
    </>
  );
}
