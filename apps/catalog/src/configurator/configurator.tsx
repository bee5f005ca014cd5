import type { Settings } from '@tapwright/flow';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { hrefOf, replaceQuery } from '../route.js';
import { Form, startingSettings, visibleParameters } from './form.js';
import { Result } from './result.js';
import { LatestJob } from './service.js';
import type { Answer, Forms, Generated } from './worker.js';

const TYPING_PAUSE_MS = 300;
const FIRST_KERNEL = 'fir';

const [reader, generator] = [new LatestJob(), new LatestJob()];

export function loadForms(): Promise<Forms> {
  return reader.run((service) => service.forms());
}

interface Generation {
  /** The answer to the present settings, once there is one. */
  readonly answer?: Answer<Generated>;
  /** The last answer with a core, which stays in view meanwhile. */
  readonly shown?: Answer<Generated>;
}

function useGeneration(settings: Settings, isEstimated: boolean): Generation {
  const request = JSON.stringify([settings, isEstimated]);
  const [state, setState] = useState<Generation & { request?: string }>({});
  useEffect(() => {
    if (!settings.kernel) return undefined;
    const generate = async (): Promise<void> => {
      const answer = await generator
        .run((service) => service.generate(settings, isEstimated))
        .catch((error: unknown): Answer<Generated> => ({
          problems: [{ message: String(error) }],
          notes: [],
        }));
      setState(({ shown }) => ({ request, answer, shown: answer.value ? answer : shown }));
    };
    const timer = setTimeout(() => void generate(), TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      generator.cancel();
    };
  }, [request]);
  return { answer: state.request === request ? state.answer : undefined, shown: state.shown };
}

export function Configurator({ forms, settings }: { forms: Forms; settings: Settings }): VNode {
  const kernel = forms.kernels.find(({ name }) => name === (settings.kernel ?? FIRST_KERNEL));
  useEffect(() => {
    if (kernel && !settings.kernel) replaceQuery(startingSettings(kernel));
  });
  const [estimated, setEstimated] = useState<string>();
  const [refusedAt, setRefusedAt] = useState<Settings>();
  const isEstimated = estimated === JSON.stringify(settings);
  const { answer, shown } = useGeneration(settings, isEstimated);
  if (!kernel) {
    return (
      <p class="problem" role="alert">
        The configurator has no kernel {settings.kernel}.{' '}
        <a href={hrefOf(['configure'])}>Start again</a>
      </p>
    );
  }

  const problems = answer?.problems ?? [];
  const fields = visibleParameters(forms, kernel, settings).map(({ key }) => key);
  const elsewhere = problems.filter(({ parameter = '' }) => !fields.includes(parameter));
  let status = isEstimated
    ? 'Synthesising with Yosys, which is a 34 MB download the first time…'
    : 'Generating and verifying…';
  if (answer)
    status = answer.value?.files
      ? `${answer.value.view.accuracy?.isVerified ? 'Verified, and' : 'Not verified against its kernel, but'} ready to download.`
      : 'No core: see the marked problems.';
  const isRefused = refusedAt === settings;
  if (isRefused) status = 'The file was not read, so this is still the core from before.';
  const tone = answer?.value?.files && !isRefused ? 'passed' : 'problem';
  return (
    <div class="configurator">
      <Form
        forms={forms}
        kernel={kernel}
        settings={settings}
        problems={problems}
        reader={reader}
        onFileRefused={() => setRefusedAt(settings)}
      />
      <div>
        <p class={`status ${answer ? tone : 'muted'}`} role="status">
          {status}
        </p>
        {elsewhere.map(({ message }) => (
          <p key={message} class="problem card" role="alert">
            {message}
          </p>
        ))}
        {shown?.value && (
          <Result
            core={shown.value}
            notes={shown.notes}
            isCurrent={answer === shown}
            onEstimate={() => setEstimated(JSON.stringify(settings))}
          />
        )}
      </div>
    </div>
  );
}
