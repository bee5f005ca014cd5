import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';

interface Props<Value> {
  /** When this changes, the value is loaded again. */
  readonly id: string;
  readonly load: () => Promise<Value>;
  readonly children: (value: Value) => ComponentChildren;
}

/** Shows something that has to be fetched first: data, or a part of the site's own code. */
export function Loaded<Value>({ id, load, children }: Props<Value>): VNode {
  const [outcome, setOutcome] = useState<
    { id: string } & ({ value: Value } | { error: unknown })
  >();
  useEffect(() => {
    let isWanted = true;
    load().then(
      (value) => isWanted && setOutcome({ id, value }),
      (error: unknown) => isWanted && setOutcome({ id, error }),
    );
    return () => void (isWanted = false);
  }, [id]);

  if (outcome?.id !== id) return <p class="muted loading">Loading…</p>;
  if ('value' in outcome) return <>{children(outcome.value)}</>;
  return (
    <p class="problem" role="alert">
      {String(outcome.error)}
    </p>
  );
}
