import { contains, InputError, rangeOf } from '@tapwright/core';
import { isWhole } from '../text/numbers.js';
import { lineHas } from '../text/tokens.js';
import type { Token } from '../text/tokens.js';
import type { WordFormat } from '../text/words.js';
import { isList, mapScalars } from './literals.js';
import type { Literal } from './literals.js';

/** What the name of a type tells of its values. */
export interface NumberType extends WordFormat {
  readonly isInteger?: boolean;
  readonly fraction?: number;
}

/** Functions that only give their first argument another type. */
export const CONVERSIONS =
  /^((\w+\.)*(array|asarray|matrix|tensor|list|tuple|single|double|float\d*|u?int\d*)|to_(un)?signed|conv_(signed|std_logic_vector)|std_logic_vector|signed)$/i;

export function typeNamed(text: string): NumberType {
  const [, unsigned, bits] =
    /\b(u?)(?:int|[si](?=8|16|32)|(?<=u))(8|16|32|64)(?:_t)?\b/i.exec(text) ?? [];
  if (bits !== undefined) return { width: Number(bits), signed: !unsigned, isInteger: true };
  const [, fraction] = /\bq(7|15|31|63)_t\b/.exec(text) ?? [];
  if (fraction !== undefined) {
    return {
      width: Number(fraction) + 1,
      signed: true,
      isInteger: true,
      fraction: Number(fraction),
    };
  }
  // Verilog's signed [7:0], and VHDL's to_signed(x, 8).
  const [, sign, high, size] =
    /\b(?:to_|conv_)?((?:un)?signed)(?: ?\[(\d{1,2}) ?: ?0\]|, ?(\d{1,2})$)/i.exec(text) ?? [];
  if (sign)
    return {
      width: high ? Number(high) + 1 : Number(size),
      signed: !/^un/i.test(sign),
      isInteger: true,
    };
  if (/\b(short|char)\b/.test(text)) {
    return {
      width: /\bshort\b/.test(text) ? 16 : 8,
      signed: !/\bunsigned\b/.test(text),
      isInteger: true,
    };
  }
  return { isInteger: /\b(int|long(?! +double))\b/.test(text) };
}

export function holds(
  { width, signed = true, isInteger }: NumberType,
  value: number | bigint,
): boolean {
  if (!isInteger) return true;
  return (
    isWhole(value) && (width === undefined || contains(rangeOf({ width, signed }), BigInt(value)))
  );
}

/** A cast is passed over only if it changes no value. */
export function converted(literal: Literal, conversion: Token): Literal {
  const type = typeNamed(conversion.text);
  const result = mapScalars(literal, ({ value }) => {
    if (holds(type, value)) return { value, isInteger: type.isInteger };
    throw new InputError(
      `${lineHas(conversion)}, which would change the value ${value}. Write out the values that it gives.`,
    );
  });
  return isList(result) && /^u?int\d+$/.test(conversion.text)
    ? { ...result, roundsResults: true }
    : result;
}
