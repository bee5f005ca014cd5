/** Requests beyond these are refused. */
export const LIMITS = {
  taps: 4096,
  /** Bits of an input sample or a coefficient. */
  width: 64,
  tableWords: 2 ** 16,
  /** Of all the different tables in a core. */
  allTableWords: 2 ** 19,
  blockWords: 2 ** 16,
  /** Pixels along either side of an image. */
  imageSide: 8192,
  coefficientFileBytes: 16 * 2 ** 20,
} as const;
