import { expect, it } from 'vitest';
import { workspace } from './cli.js';

it('places and routes on iCE40, where a pipelined core clocks faster', async () => {
  const { run, read } = workspace();
  const megahertzWith = async (pipeline) => {
    const line = `build cmul --constant 683 --width 10 --target ice40 --fmax --pipeline ${pipeline} --out ${pipeline}`;
    const { status, stdout, stderr } = await run(line);
    expect(status, stderr).toBe(0);
    const { megahertz } = JSON.parse(read(`${pipeline}/cmul.json`)).measurements.placement;
    for (const text of [stdout, read(`${pipeline}/cmul.md`)])
      expect(text).toContain(`${megahertz} MHz on iCE40 HX8K`);
    return megahertz;
  };
  const [full, none] = await Promise.all(['full', 'none'].map(megahertzWith));
  expect(full).toBeGreaterThan(1.3 * none);
});
