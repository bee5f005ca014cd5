import type { Parameter, Problem } from '@tapwright/core';
import type { Settings } from '@tapwright/flow';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { optionsOf, Select } from '../parts/controls.js';
import { replaceQuery } from '../route.js';
import { Field, isList } from './field.js';
import { FileDrop } from './file-drop.js';
import type { LatestJob } from './service.js';
import type { Forms, KernelForm } from './worker.js';

interface Props {
  readonly forms: Forms;
  readonly kernel: KernelForm;
  readonly settings: Settings;
  readonly problems: readonly Problem[];
  readonly reader: LatestJob;
  readonly onFileRefused: () => void;
}

function picked(settings: Settings, parameters: readonly Parameter[]): Settings {
  return Object.fromEntries(
    Object.entries(settings).filter(([key]) => parameters.some((each) => each.key === key)),
  );
}

/** A kernel starts from the problem of its first preset, so that there is a core to look at. */
export function startingSettings({ name, parameters, architectures }: KernelForm): Settings {
  return { kernel: name, ...picked(architectures[0]?.presets[0]?.settings ?? {}, parameters) };
}

/** The parameters that have a field, given the architecture that is chosen. */
export function visibleParameters(
  forms: Forms,
  kernel: KernelForm,
  { arch }: Settings,
): Parameter[] {
  const options = kernel.architectures.find(({ name }) => name === arch)?.options ?? [];
  return [...kernel.parameters, ...options, ...commonTo(forms, kernel, options)];
}

/** The parameters of any core, but for those whose names a kernel or an architecture has taken. */
function commonTo(
  { common }: Forms,
  kernel: KernelForm,
  options: readonly Parameter[] = [],
): Parameter[] {
  const own = new Set([...kernel.parameters, ...options].map(({ key }) => key));
  return common.filter(({ key }) => !own.has(key));
}

export function Form({ forms, kernel, settings, problems, reader, onFileRefused }: Props): VNode {
  const architecture = kernel.architectures.find(({ name }) => name === settings.arch);
  const preset = architecture?.presets.find(({ name }) => name === settings.preset);
  // A file takes a moment to read, in which the other settings may change.
  const latest = useRef(settings);
  latest.current = settings;

  const change = (changes: Settings): void => {
    const isAlternative = kernel.alternatives.some((key) => changes[key]);
    const cleared = Object.fromEntries(
      (isAlternative ? kernel.alternatives : []).map((key) => [key, '']),
    );
    replaceQuery({ ...latest.current, ...cleared, ...changes });
  };
  const chooseArchitecture = (arch: string): void =>
    replaceQuery({
      kernel: kernel.name,
      arch,
      ...picked({ ...preset?.settings, ...settings }, [...kernel.parameters, ...forms.common]),
    });
  // A preset has its own rate, but says nothing of the design around it.
  const surroundings = forms.common.filter(({ key }) => key !== 'clocksPerSample');
  const choosePreset = (name: string): void =>
    replaceQuery({
      kernel: kernel.name,
      arch: settings.arch ?? '',
      ...(name
        ? { preset: name, ...picked(settings, surroundings) }
        : { ...preset?.settings, ...settings, preset: '' }),
    });

  const fieldOf = (parameter: Parameter): VNode => (
    <Field
      key={parameter.key}
      parameter={parameter}
      text={settings[parameter.key] ?? ''}
      implied={
        preset?.settings[parameter.key] ?? String((parameter.default as string | undefined) ?? '')
      }
      problems={problems}
      onChange={(text) => change({ [parameter.key]: text })}
    >
      {isList(parameter) && (
        <FileDrop
          key={kernel.name}
          reader={reader}
          settings={settings}
          listKey={parameter.key}
          fileOptions={forms.fileOptions}
          example={startingSettings(kernel)}
          onRead={change}
          onRefused={onFileRefused}
        />
      )}
    </Field>
  );

  return (
    <form onSubmit={(event) => event.preventDefault()}>
      <fieldset class="card">
        <legend>Kind of core</legend>
        <div class="choices">
          <Select
            label="Kernel"
            value={kernel.name}
            options={optionsOf(forms.kernels.map(({ name }) => name))}
            onChange={(name) =>
              replaceQuery(
                startingSettings(forms.kernels.find((each) => each.name === name) ?? kernel),
              )
            }
          />
          <Select
            label="Architecture"
            value={settings.arch ?? ''}
            options={[
              ['', 'The smallest'],
              ...optionsOf(kernel.architectures.map(({ name }) => name)),
            ]}
            onChange={chooseArchitecture}
          />
          {architecture && (
            <Select
              label="Preset"
              value={settings.preset ?? ''}
              options={[['', 'None'], ...optionsOf(architecture.presets.map(({ name }) => name))]}
              onChange={choosePreset}
            />
          )}
        </div>
        <p class="muted">
          {kernel.summary}
          {architecture && `, by ${architecture.summary}`}.
        </p>
      </fieldset>
      <fieldset class="card">
        <legend>What it computes</legend>
        {kernel.parameters.map(fieldOf)}
      </fieldset>
      <fieldset class="card">
        <legend>How it fits in</legend>
        {commonTo(forms, kernel, architecture?.options).map(fieldOf)}
      </fieldset>
      {architecture && architecture.options.length > 0 && (
        <fieldset class="card">
          <legend>Options of {architecture.name}</legend>
          {architecture.options.map(fieldOf)}
        </fieldset>
      )}
    </form>
  );
}
