import type { NumberType, Type } from './syntax.js';

/** VHDL text, and what it takes to use it in other text. */
export interface Expression {
  readonly text: string;
  readonly type: Type;
  /**
   * As an operand, a `compound` needs brackets, and a `negation` does except beside a gate. An
   * `untyped` one takes its type from its context.
   */
  readonly form?: 'compound' | 'negation' | 'untyped';
  /** What it converts, if it is only a conversion. */
  readonly original?: Expression;
}

/** Text that can stand beside any operator. */
export function primary({ text, type, form }: Expression): string {
  if (form === 'untyped') return `${type}'(${text})`;
  return form ? `(${text})` : text;
}

/** Text that can stand beside `and`, `or` or `xor`. */
export function gateInput(expression: Expression): string {
  return expression.form === 'negation' ? expression.text : primary(expression);
}

/** Text that can be the argument of an overloaded function, or of a conversion. */
export function argument(expression: Expression): string {
  const isVectorLiteral = expression.form === 'untyped' && expression.type !== 'std_logic';
  return isVectorLiteral ? primary(expression) : expression.text;
}

/** The same bits as a vector of some type. */
export function converted(
  expression: Expression,
  type: NumberType | 'std_logic_vector',
): Expression {
  if (expression.type === type) return expression;
  if (expression.original) return converted(expression.original, type);
  if (expression.type === 'std_logic') return { text: `${type}'(0 => ${expression.text})`, type };
  return { text: `${type}(${argument(expression)})`, type, original: expression };
}
