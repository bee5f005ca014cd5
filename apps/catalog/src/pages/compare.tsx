import type { Catalog, PassedEntry } from '@tapwright/flow';
import type { VNode } from 'preact';
import { optionsOf, Select } from '../parts/controls.js';
import type { Option } from '../parts/controls.js';
import { CoreTable } from '../parts/core-table.js';
import { Loaded } from '../parts/loaded.js';
import { replaceQuery } from '../route.js';
import type { Query } from '../route.js';

const ALL = 'all';

/** The sets of two or more cores that compute the same, the one with the most architectures first. */
function rivalsAmong(cores: readonly PassedEntry[]): PassedEntry[][] {
  const problems = [...new Set(cores.map(({ problem }) => problem))];
  const variety = (rivals: readonly PassedEntry[]): number =>
    new Set(rivals.map(({ arch }) => arch)).size;
  return problems
    .map((problem) => cores.filter((core) => core.problem === problem))
    .filter(({ length }) => length > 1)
    .sort((a, b) => b.length * variety(b) - a.length * variety(a));
}

export function ComparePage({ catalog, query }: { catalog: Catalog; query: Query }): VNode {
  const passed = catalog.cores.filter((core) => core.status === 'passed');
  const kernel = query.kernel ?? (rivalsAmong(passed)[0] ?? passed)[0]?.kernel ?? '';
  const ofKernel = passed.filter((core) => core.kernel === kernel);
  const problems = rivalsAmong(ofKernel).flatMap(([core, ...others]): Option[] =>
    core ? [[core.problem, `${core.title} on ${core.target} (${others.length + 1} cores)`]] : [],
  );
  const [problem = ALL] = problems.find(([key]) => key === (query.problem ?? key)) ?? [];
  const cores = ofKernel
    .filter((core) => problem === ALL || core.problem === problem)
    .sort((a, b) => a.area - b.area);

  return (
    <>
      <h1>Area against rate</h1>
      <p class="lead">
        Lower is smaller, and further left is faster. Area is LUTs, plus 100 for each DSP and block
        RAM.
      </p>
      <div class="filters card">
        <Select
          label="Kernel"
          value={kernel}
          options={optionsOf(passed.map((core) => core.kernel).sort())}
          onChange={(value) => replaceQuery({ kernel: value })}
        />
        <div class="wide">
          <Select
            label="Cores that compute"
            value={problem}
            options={[...problems, [ALL, 'Anything']]}
            onChange={(value) => replaceQuery({ kernel, problem: value })}
          />
        </div>
      </div>
      {cores.length === 0 ? (
        <p>There are no such cores in this catalog.</p>
      ) : (
        <>
          <section class="card">
            <Loaded id="plot" load={() => import('../figures/area-plot.js')}>
              {({ AreaPlot }) => <AreaPlot cores={cores} />}
            </Loaded>
            <p class="muted">
              {problem === ALL
                ? 'These cores differ in size or target, so this is no ranking of architectures.'
                : 'These cores all compute the same. The line joins the best at each rate.'}
            </p>
          </section>
          <CoreTable cores={cores} />
        </>
      )}
    </>
  );
}
