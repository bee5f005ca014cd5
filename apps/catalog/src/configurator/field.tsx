import type { Parameter, Problem } from '@tapwright/core';
import type { ComponentChildren, VNode } from 'preact';

interface FieldProps {
  readonly parameter: Parameter;
  /** Empty while the user has left it alone. */
  readonly text: string;
  /** What it is then: the preset's value, or the default. */
  readonly implied: string;
  readonly problems: readonly Problem[];
  readonly onChange: (text: string) => void;
  readonly children?: ComponentChildren;
}

export function isList({ type }: Parameter): boolean {
  return ['coefficients', 'matrix', 'indices'].includes(type);
}

/** One parameter, with the control that its schema calls for, its help and its errors. */
export function Field(props: FieldProps): VNode {
  const { parameter, text, implied, problems, onChange, children } = props;
  const { key, flag, type, choices, description } = parameter;
  const own = problems.filter((problem) => problem.parameter === key);
  const shared = {
    id: `field-${key}`,
    'aria-describedby': `help-${key}`,
    'aria-invalid': own.length > 0,
  };
  const typed = {
    ...shared,
    value: text,
    placeholder: implied,
    spellcheck: false,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) =>
      onChange(currentTarget.value),
  };
  const choose = (value: string): void => onChange(value === implied ? '' : value);

  let control = (
    <input type="text" inputMode={type === 'integer' ? 'numeric' : 'text'} {...typed} />
  );
  const isLong = isList(parameter) || type === 'cores' || text.includes('\n');
  if (isLong) control = <textarea rows={type === 'cores' ? 8 : 3} {...typed} />;
  if (type === 'boolean') {
    control = (
      <input
        type="checkbox"
        {...shared}
        checked={(text || implied) === 'true'}
        onChange={({ currentTarget }) => choose(String(currentTarget.checked))}
      />
    );
  }
  if (choices) {
    control = (
      <select
        {...shared}
        value={text || implied}
        onChange={({ currentTarget }) => choose(currentTarget.value)}
      >
        {[...(implied ? [] : ['']), ...choices].map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>
    );
  }
  return (
    <div class={isLong ? 'field list' : 'field'}>
      <label for={shared.id}>{flag}</label>
      {control}
      <div id={shared['aria-describedby']} class="help">
        {own.map(({ message }) => (
          <p key={message} class="problem" role="alert">
            {message}
          </p>
        ))}
        <p>{description}</p>
      </div>
      {children}
    </div>
  );
}
