import type { CatalogEntry, CoreView, PassedEntry } from '@tapwright/flow';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { fetchJson, fetchText, saveZip, urlOf } from '../files.js';
import { Command } from '../parts/controls.js';
import { Checks, Facts, Headline } from '../parts/facts.js';
import { Loaded } from '../parts/loaded.js';
import { hrefOf } from '../route.js';

interface TabProps {
  readonly core: PassedEntry;
  readonly view: CoreView;
}

function Overview({ core, view }: TabProps): VNode {
  return (
    <>
      <div class="columns">
        <section class="card">
          <h2>What it does</h2>
          <p>
            <code>{view.formula}</code>
          </p>
          <Facts facts={view.facts} />
        </section>
        <div>
          {core.paper && (
            <section class="card">
              <h2>The paper's figures, and ours</h2>
              <div class="versus">
                <div>
                  <h3>Published</h3>
                  {core.published ? (
                    <Facts facts={core.published} />
                  ) : (
                    <p class="muted">The paper gives no figure for this design.</p>
                  )}
                </div>
                <div>
                  <h3>Ours</h3>
                  <Facts facts={view.figures} />
                </div>
              </div>
              <p class="muted">
                {core.paper}. Ours is on another device, and includes the stream handshake.
              </p>
            </section>
          )}
          <section class="card">
            <h2>Verification</h2>
            <Checks {...view} />
            {!core.paper && <Facts facts={view.figures} />}
          </section>
          <section class="card">
            <h2>To build it yourself</h2>
            <Command text={view.command} />
          </section>
        </div>
      </div>
      <Loaded id="figures" load={() => import('../figures/index.js')}>
        {({ CoreFigures }) => <CoreFigures view={view} />}
      </Loaded>
    </>
  );
}

function DatasheetTab({ core }: TabProps): VNode {
  return (
    <Loaded
      id="datasheet"
      load={() =>
        Promise.all([import('../parts/datasheet.js'), fetchText(urlOf(core, `${core.name}.md`))])
      }
    >
      {([{ Datasheet }, text]) => <Datasheet text={text} folder={urlOf(core, '')} />}
    </Loaded>
  );
}

function HdlTab({ core }: TabProps): VNode {
  return (
    <Loaded
      id="hdl"
      load={() =>
        Promise.all([import('../parts/listing.js'), fetchText(urlOf(core, core.files[0] ?? ''))])
      }
    >
      {([{ Listing }, text]) => <Listing text={text} language={core.hdl} />}
    </Loaded>
  );
}

function FilesTab({ core }: TabProps): VNode {
  return (
    <section class="card">
      <ul class="files">
        {core.files.map((file) => (
          <li key={file}>
            <a href={urlOf(core, file)} download>
              {file}
            </a>
          </li>
        ))}
      </ul>
      <p class="muted">
        In FuseSoC and IP-XACT, it is <code>{core.vlnv}</code>.
      </p>
    </section>
  );
}

const TABS = [
  { path: 'overview', label: 'Overview', Content: Overview },
  { path: 'datasheet', label: 'Datasheet', Content: DatasheetTab },
  { path: 'hdl', label: 'HDL', Content: HdlTab },
  { path: 'files', label: 'Files', Content: FilesTab },
];

function Actions({ core, view }: TabProps): VNode {
  const [failure, setFailure] = useState('');
  const download = async (): Promise<void> => {
    const files = await Promise.all(
      core.files.map(async (file) => [file, await fetchText(urlOf(core, file))] as const),
    );
    await saveZip(core.name, Object.fromEntries(files));
  };
  // The configurator has only the plugins that come with Tapwright.
  const isConfigurable = core.plugin.startsWith('@tapwright/');
  return (
    <div class="actions">
      <button
        class="primary"
        onClick={() => void download().catch((error: unknown) => setFailure(String(error)))}
      >
        Download .zip
      </button>
      {isConfigurable && (
        <a class="button" href={hrefOf(['configure'], view.settings)}>
          Change parameters
        </a>
      )}
      <a class="button" href={hrefOf(['compare'], { kernel: core.kernel, problem: core.problem })}>
        Compare
      </a>
      {failure && (
        <span class="problem" role="alert">
          {failure}
        </span>
      )}
    </div>
  );
}

export function CorePage({ core, tab = 'overview' }: { core: CatalogEntry; tab?: string }): VNode {
  const tags = [core.kernel, core.arch, core.status === 'passed' ? core.target : undefined].filter(
    Boolean,
  );
  const heading = (
    <h1>
      {core.id}{' '}
      {tags.map((tag) => (
        <span key={tag} class="tag">
          {tag}
        </span>
      ))}
    </h1>
  );
  if (core.status === 'failed') {
    return (
      <>
        {heading}
        <p class="lead">This core is failing, so it has no files.</p>
        <section class="card">
          <h2 class="problem">What went wrong</h2>
          <ul>
            {core.failures.map((failure) => (
              <li key={failure}>{failure}</li>
            ))}
          </ul>
        </section>
      </>
    );
  }
  const Content = TABS.find(({ path }) => path === tab)?.Content ?? Overview;
  return (
    <>
      {heading}
      <p class="lead">
        {core.title}. {core.description}
      </p>
      <Loaded id={core.id} load={() => fetchJson<CoreView>(`views/${core.id}.json`)}>
        {(view) => (
          <>
            <Actions core={core} view={view} />
            <Headline {...core} />
            <nav class="tabs" aria-label="Core">
              {TABS.map(({ path, label }) => (
                <a
                  key={path}
                  href={hrefOf(['cores', core.id, path])}
                  aria-current={path === tab ? 'page' : undefined}
                >
                  {label}
                </a>
              ))}
            </nav>
            <Content core={core} view={view} />
          </>
        )}
      </Loaded>
    </>
  );
}
