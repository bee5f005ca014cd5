import type { VNode } from 'preact';
import type { Answer } from './worker.js';

/** What reading a file had to say. */
export function Remarks({ answer }: { readonly answer?: Answer<unknown> }): VNode {
  return (
    <>
      {answer?.notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
      {answer?.problems?.map(({ message }) => (
        <p key={message} class="problem">
          {message}
        </p>
      ))}
    </>
  );
}
