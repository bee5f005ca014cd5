import { requireSize, textOf } from '@tapwright/formats';
import type { ByteSink, ByteSource } from '@tapwright/formats';

const MOST_JSON_BYTES = 256 * 2 ** 20;

export interface FrameWriter<Frame> {
  write(frame: Frame): void;
  finish(): void;
}

/** One frame as an object of its own, and several as a list under `"frames"`. */
export function heldFrames<Frame>(
  sink: ByteSink,
  appendFrame: (frame: Frame, indent: string) => void,
): FrameWriter<Frame> {
  // A frame is held until it is known whether another follows.
  let held: Frame;
  let count = 0;
  const appendHeld = (): void => {
    sink.append(count === 1 ? '{\n  "frames": [\n    ' : ',\n    ');
    appendFrame(held, '    ');
  };
  return {
    write(frame) {
      if (count > 0) appendHeld();
      held = frame;
      count++;
    },
    finish() {
      if (count > 1) appendHeld();
      else appendFrame(held, '');
      sink.append(count > 1 ? '\n  ]\n}\n' : '\n');
    },
  };
}

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

/** The frames of such a file, or none if it is no JSON. `advice` is for one that is too large. */
export function framesIn(
  source: ByteSource,
  advice: string,
): (Readonly<Record<string, unknown>> | null)[] {
  requireSize(source, MOST_JSON_BYTES, advice);
  let json: Record<string, unknown> | null;
  try {
    json = JSON.parse(textOf(source)) as typeof json;
  } catch {
    return [];
  }
  return isList(json?.frames) ? (json.frames as (typeof json)[]) : [json];
}
