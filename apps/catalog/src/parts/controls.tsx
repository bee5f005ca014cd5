import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';

export type Option = readonly [value: string, label: string];

interface SelectProps {
  readonly label: string;
  readonly value: string;
  readonly options: readonly Option[];
  readonly onChange: (value: string) => void;
}

export function optionsOf(values: Iterable<string>): Option[] {
  return [...new Set(values)].map((value) => [value, value]);
}

export function Select({ label, value, options, onChange }: SelectProps): VNode {
  return (
    <label class="control">
      <span>{label}</span>
      <select
        value={value}
        aria-label={label}
        onChange={({ currentTarget }) => onChange(currentTarget.value)}
      >
        {options.map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

/** For content that may be wider than the screen. The keyboard can scroll it too. */
export function Scroller({
  label,
  children,
}: {
  label: string;
  children: ComponentChildren;
}): VNode {
  return (
    <div class="scroller" role="region" aria-label={label} tabIndex={0}>
      {children}
    </div>
  );
}

export function Command({ text }: { text: string }): VNode {
  const [copied, setCopied] = useState<string>();
  const copy = (): void => void navigator.clipboard.writeText(text).then(() => setCopied(text));
  return (
    <div class="command">
      <code tabIndex={0}>
        {/* A line must not break inside a flag. */}
        {text
          .split(/(--[a-z-]+)/)
          .map((part, index) => (index % 2 === 1 ? <span key={index}>{part}</span> : part))}
      </code>
      {/* Only secure pages have a clipboard. */}
      {isSecureContext && <button onClick={copy}>{copied === text ? 'Copied' : 'Copy'}</button>}
    </div>
  );
}
