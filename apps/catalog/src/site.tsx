import type { Catalog } from '@tapwright/flow';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { fetchJson } from './files.js';
import icon from './icon.svg';
import { ComparePage } from './pages/compare.js';
import { ConfigurePage } from './pages/configure.js';
import { CorePage } from './pages/core.js';
import { CoresPage } from './pages/cores.js';
import { Loaded } from './parts/loaded.js';
import { hrefOf, useRoute } from './route.js';
import type { Route } from './route.js';

const SECTIONS = [
  { path: 'cores', label: 'Cores' },
  { path: 'compare', label: 'Compare' },
  { path: 'configure', label: 'Configure' },
];

export function Site(): VNode {
  return (
    <Loaded id="catalog" load={() => fetchJson<Catalog>('catalog.json')}>
      {(catalog) => <Frame catalog={catalog} />}
    </Loaded>
  );
}

function pageAt({ path: [section = 'cores', id, tab], query }: Route, catalog: Catalog): VNode {
  if (section === 'compare') return <ComparePage catalog={catalog} query={query} />;
  if (section === 'configure') return <ConfigurePage settings={query} />;
  if (section === 'cores' && id === undefined) return <CoresPage catalog={catalog} query={query} />;
  const core = catalog.cores.find((each) => each.id === id);
  if (core) return <CorePage key={id} core={core} tab={tab} />;
  return (
    <>
      <h1>Not in this catalog</h1>
      <p>
        <a href={hrefOf([])}>See all the cores</a>
      </p>
    </>
  );
}

function Frame({ catalog }: { catalog: Catalog }): VNode {
  const route = useRoute();
  const [section = 'cores', id] = route.path;
  const main = useRef<HTMLElement>(null);
  const isFirstPage = useRef(true);
  useEffect(() => {
    const label = id ?? SECTIONS.find(({ path }) => path === section)?.label;
    document.title = [label, catalog.title].filter(Boolean).join(' · ');
    // The keyboard follows to a new page, as it would after a real page load.
    if (!isFirstPage.current) main.current?.focus({ preventScroll: true });
    isFirstPage.current = false;
    scrollTo(0, 0);
  }, [section, id]);

  return (
    <>
      <button class="skip" onClick={() => main.current?.focus()}>
        Skip to content
      </button>
      <header>
        <a class="brand" href={hrefOf([])}>
          <img src={icon} alt="" width={26} height={26} />
          {catalog.title}
        </a>
        <nav aria-label="Site">
          {SECTIONS.map(({ path, label }) => (
            <a
              key={path}
              href={hrefOf([path])}
              aria-current={path === section ? 'page' : undefined}
            >
              {label}
            </a>
          ))}
        </nav>
      </header>
      <main ref={main} tabIndex={-1}>
        {pageAt(route, catalog)}
      </main>
      <footer>
        Built by Tapwright {catalog.generator.version}. Figures are Yosys's, and a vendor's tool
        will give others. <a href="catalog.json">catalog.json</a> ·{' '}
        <a href="licences.txt">Licences</a>
      </footer>
    </>
  );
}
