import type { Parameter } from '@tapwright/core';
import type { Settings } from '@tapwright/flow';
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Field } from './field.js';
import { Import, isVendorFileName } from './import.js';
import { Remarks } from './remarks.js';
import type { LatestJob } from './service.js';
import type { Answer } from './worker.js';

interface Props {
  readonly reader: LatestJob;
  readonly settings: Settings;
  /** The parameter that the file's numbers go into. */
  readonly listKey: string;
  /** The parameters that settle what a file leaves open. */
  readonly fileOptions: readonly Parameter[];
  /** The settings that the form started with, which suit only its own list. */
  readonly example: Settings;
  readonly onRead: (changes: Settings) => void;
  readonly onRefused: () => void;
}

/** A file may state these, and hex words cannot be read without the first. */
const QUANTISING = ['coeffWidth', 'coeffFrac'];

function filled(settings: Settings): Settings {
  return Object.fromEntries(Object.entries(settings).filter(([, text]) => text !== ''));
}

/** Reads a file into the settings, so that the address and the command hold its numbers. */
export function FileDrop(props: Props): VNode {
  const { reader, settings, listKey, fileOptions, example, onRead, onRefused } = props;
  const [file, setFile] = useState<File>();
  const [options, setOptions] = useState<Settings>({});
  const [answer, setAnswer] = useState<Answer<Settings>>();
  /** The settings that the last file or the example gave, unlike those that the user typed. */
  const fromFile = useRef<{ file?: File; settings: Settings }>({
    settings: settings[listKey] === example[listKey] ? example : {},
  });
  const typed = Object.fromEntries(
    QUANTISING.map((key) => [
      key,
      settings[key] === fromFile.current.settings[key] ? '' : (settings[key] ?? ''),
    ]),
  );
  const [imported, setImported] = useState<readonly File[]>([]);
  /** The files of an import that has not succeeded yet, which the next ones may complete. */
  const unfinished = useRef<readonly File[]>([]);
  const take = (list: FileList | null | undefined): void => {
    const files = [...(list ?? [])];
    if (files.length === 0) return;
    const isNewImport = files.some(isVendorFileName);
    if (isNewImport || unfinished.current.length > 0)
      unfinished.current = isNewImport ? files : [...files, ...unfinished.current];
    setImported(unfinished.current);
    setOptions({});
    setAnswer(undefined);
    setFile(unfinished.current.length > 0 ? undefined : files[0]);
  };

  // A drop anywhere counts, as a browser would otherwise leave the page for the file.
  useEffect(() => {
    const over = (event: DragEvent): void =>
      void (event.dataTransfer?.types.includes('Files') && event.preventDefault());
    const drop = (event: DragEvent): void => {
      over(event);
      take(event.dataTransfer?.files);
    };
    addEventListener('dragover', over);
    addEventListener('drop', drop);
    return () => {
      removeEventListener('dragover', over);
      removeEventListener('drop', drop);
    };
  }, []);

  useEffect(() => {
    const earlier = fromFile.current;
    const isEdited = earlier.file === file && earlier.settings[listKey] !== settings[listKey];
    if (!file || isEdited) return;
    const how = filled({ kernel: settings.kernel ?? '', ...options, ...typed });
    void reader
      .run((service) => service.readFile(file, how))
      .then((result) => {
        setAnswer(result);
        if (!result.value) return onRefused();
        const stated = Object.entries(result.value).filter(([key]) => !typed[key]);
        fromFile.current = { file, settings: Object.fromEntries(stated) };
        const untouched = Object.keys(earlier.settings).filter(
          (key) => key !== 'kernel' && settings[key] === earlier.settings[key],
        );
        onRead({ ...Object.fromEntries(untouched.map((key) => [key, ''])), ...result.value });
      });
  }, [file, options, JSON.stringify(typed)]);

  const problems = answer?.problems ?? [];
  return (
    <div class="drop">
      <label>
        Drop a file anywhere on this page, or choose one
        <input
          type="file"
          multiple
          onChange={({ currentTarget }) => {
            take(currentTarget.files);
            // So that the same file can be chosen again.
            currentTarget.value = '';
          }}
        />
      </label>
      <div role="status">
        {answer?.value && answer.value[listKey] === settings[listKey] && (
          <p class="passed">Read {file?.name}.</p>
        )}
        <Remarks answer={answer} />
      </div>
      {imported.length > 0 && (
        <Import
          reader={reader}
          files={imported}
          onDone={() => (unfinished.current = [])}
          onRefused={onRefused}
        />
      )}
      {file && (
        <details open={problems.length > 0 || Object.keys(options).length > 0}>
          <summary>How to read it</summary>
          {fileOptions.map((parameter) => (
            <Field
              key={parameter.key}
              parameter={parameter}
              text={options[parameter.key] ?? ''}
              implied=""
              problems={[]}
              onChange={(text) => setOptions({ ...options, [parameter.key]: text })}
            />
          ))}
        </details>
      )}
    </div>
  );
}
