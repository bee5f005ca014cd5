import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { workspace } from './cli.js';
import cases from './field-inputs/cases.json';

/** The cases allow a refusal or a warning in place of the values. Only these may use that. */
const REFUSED = ['manifest-as-taps-a'];
const WARNED = ['column-after-words-a', 'matlab-truncated-point-a'];

function filesFor(args) {
  const names = args.filter((word) => /^(?!out\.)[a-z][\w-]*\.\w+$/.test(word));
  const contentOf = (name) => readFileSync(new URL(`field-inputs/${name}`, import.meta.url));
  return Object.fromEntries(names.map((name) => [name, contentOf(name)]));
}

it.each(cases)('$id', async ({ id, args, expect: right }) => {
  const { run, read } = workspace(filesFor(args));
  const { status, stdout, stderr } = await run('', ...args);
  expect(status).toBe(REFUSED.includes(id) ? 2 : 0);
  if (REFUSED.includes(id) || WARNED.includes(id) || right.stderr) {
    expect(stderr).toMatch(new RegExp(right.stderr ?? right.orWarned ?? right.orRefused));
  } else if (right.json) {
    expect(JSON.parse(stdout)).toMatchObject(right.json);
  } else {
    const results = read(args[args.indexOf('--output') + 1]).match(/-?\d[\d.e+-]*/g);
    expect(results).toHaveLength(right.output.length);
    const errors = right.output.map((value, index) => Math.abs(value - results[index]));
    expect(Math.max(...errors)).toBeLessThanOrEqual(right.tolerance ?? 0);
  }
});
