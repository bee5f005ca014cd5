import type { Settings } from '@tapwright/flow';
import type { VNode } from 'preact';
import { Loaded } from '../parts/loaded.js';

async function loadConfigurator(): Promise<(settings: Settings) => VNode> {
  const { Configurator, loadForms } = await import('../configurator/configurator.js');
  const forms = await loadForms();
  return (settings) => <Configurator forms={forms} settings={settings} />;
}

export function ConfigurePage({ settings }: { settings: Settings }): VNode {
  return (
    <>
      <h1>Make your own core</h1>
      <p class="lead">
        It is generated and verified in this browser. Nothing is sent anywhere, and the address
        keeps your settings.
      </p>
      <Loaded id="configurator" load={loadConfigurator}>
        {(configurator) => configurator(settings)}
      </Loaded>
    </>
  );
}
