import { LIMITS } from '@tapwright/core';

export const SETTINGS_FILE_LIMITS = {
  bytes: LIMITS.coefficientFileBytes,
  /** Levels of XML elements, of JSON objects and lists, and of Tcl's braces, brackets and calls. */
  nesting: 64,
  /** XML tags and attributes, or JSON objects, lists and their members. */
  xciItems: 100_000,
  /** Steps in reading a script: about two for a word, and more each time its procedure is called. */
  tclSteps: 1_000_000,
  /** Items of a list of settings in a script: a key and its value are two. */
  tclListItems: 2048,
} as const;
