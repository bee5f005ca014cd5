import type { Catalog, CatalogEntry } from '@tapwright/flow';
import type { VNode } from 'preact';
import { optionsOf, Select } from '../parts/controls.js';
import { CoreTable, FIGURES } from '../parts/core-table.js';
import { hrefOf, replaceQuery } from '../route.js';
import type { Query } from '../route.js';

function searchText(core: CatalogEntry): string {
  const more =
    core.status === 'passed'
      ? [core.title, core.description, core.paper, core.target]
      : ['failing'];
  return [core.id, core.kernel, core.arch, core.preset, ...more].join(' ').toLowerCase();
}

function matches(core: CatalogEntry, query: Query): boolean {
  const { search = '', kernel, target } = query;
  const text = searchText(core);
  if (
    !search
      .toLowerCase()
      .split(/\s+/)
      .every((word) => text.includes(word))
  )
    return false;
  if (kernel && core.kernel !== kernel) return false;
  const limits = FIGURES.filter(({ key }) => query[key]);
  if (core.status !== 'passed') return !target && limits.length === 0;
  return (
    (!target || core.target === target) &&
    limits.every(({ key, of }) => of(core) <= Number(query[key]))
  );
}

export function CoresPage({
  catalog: { cores },
  query,
}: {
  catalog: Catalog;
  query: Query;
}): VNode {
  const set = (key: string) => (value: string) => replaceQuery({ ...query, [key]: value });
  const order = FIGURES.find(({ key }) => key === query.sort);
  const rank = (core: CatalogEntry): number =>
    core.status === 'passed' ? (order?.of(core) ?? 0) : -1;
  const shown = cores.filter((core) => matches(core, query)).sort((a, b) => rank(a) - rank(b));
  const targets = cores.flatMap((core) => (core.status === 'passed' ? [core.target] : []));
  const failing = cores.length - targets.length;

  return (
    <>
      <h1>FPGA cores, verified and measured</h1>
      <p class="lead">
        Each core was checked bit for bit against a mathematical model, and synthesised with Yosys.
        Take one as it is, or <a href={hrefOf(['configure'])}>make your own in the browser</a>.
      </p>
      <form class="filters card" role="search" onSubmit={(event) => event.preventDefault()}>
        <label class="control search">
          <span>Search</span>
          <input
            type="search"
            value={query.search ?? ''}
            placeholder="Name, function, architecture or paper"
            onInput={({ currentTarget }) => set('search')(currentTarget.value)}
          />
        </label>
        <Select
          label="Kernel"
          value={query.kernel ?? ''}
          onChange={set('kernel')}
          options={[['', 'Any'], ...optionsOf(cores.map(({ kernel }) => kernel).sort())]}
        />
        <Select
          label="Target"
          value={query.target ?? ''}
          onChange={set('target')}
          options={[['', 'Any'], ...optionsOf(targets)]}
        />
        <Select
          label="Sort by"
          value={query.sort ?? ''}
          onChange={set('sort')}
          options={[
            ['', 'Catalog order'],
            ...FIGURES.map(({ key, label }) => [key, label] as const),
          ]}
        />
        {FIGURES.map(({ key, label }) => (
          <label key={key} class="control">
            <span>{label}, at most</span>
            <input
              type="number"
              min={0}
              value={query[key] ?? ''}
              onInput={({ currentTarget }) => set(key)(currentTarget.value)}
            />
          </label>
        ))}
      </form>
      <p class="muted" role="status">
        {shown.length} of {cores.length} cores
        {failing > 0 && <strong class="problem"> ({failing} failing)</strong>}
      </p>
      {shown.length > 0 ? (
        <CoreTable cores={shown} />
      ) : (
        <p>
          No core matches. <a href={hrefOf(['cores'])}>Clear the filters</a>
        </p>
      )}
    </>
  );
}
