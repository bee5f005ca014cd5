/** One thing wrong with what the user asked for. */
export interface Problem {
  /** The key of the parameter at fault, so that a form can show the message beside it. */
  readonly parameter?: string;
  readonly message: string;
  /** Set if it only sends the user to other architectures, so that their own reasons go first. */
  readonly isReferral?: boolean;
}

const INPUT_ERROR = Symbol.for('tapwright.InputError');

/** Bad input. Each message names the value, the rule and a way out. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: readonly Problem[];

  static {
    Object.defineProperty(this.prototype, INPUT_ERROR, { value: true });
  }

  /** A plugin in a folder of its own has its own copy of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === 'object' && value !== null && INPUT_ERROR in value;
  }

  /** A refusal by one architecture of what others may well build. */
  static referral(message: string, parameter?: string): InputError {
    return new InputError([{ parameter, message, isReferral: true }]);
  }

  constructor(message: string, parameter?: string);
  constructor(problems: readonly Problem[]);
  constructor(cause: string | readonly Problem[], parameter?: string) {
    const problems = typeof cause === 'string' ? [{ parameter, message: cause }] : cause;
    super(problems.map(({ message }) => message).join('\n'));
    this.problems = problems;
  }
}

/** A malformed circuit: the fault of the code that built it, not of its user. */
export class CircuitError extends Error {
  override readonly name = 'CircuitError';
}

/** Receives what the user should know about a request that can still be met. */
export type Warn = (message: string) => void;
