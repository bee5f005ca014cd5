import { wrap } from 'comlink';
import type { Remote } from 'comlink';
import type { Service } from './worker.js';

/** A worker that does one job at a time. A job cannot be interrupted, so a new one replaces the worker. */
export class LatestJob {
  #running?: {
    readonly worker: Worker;
    readonly service: Remote<Service>;
    readonly failure: Promise<never>;
  };
  #isBusy = false;

  /** A job that was replaced never settles. */
  async run<Result>(job: (service: Remote<Service>) => Promise<Result>): Promise<Result> {
    this.cancel();
    const { service, failure } = (this.#running ??= start());
    this.#isBusy = true;
    const result = await Promise.race([job(service), failure]);
    this.#isBusy = false;
    return result;
  }

  cancel(): void {
    if (!this.#isBusy) return;
    this.#running?.worker.terminate();
    this.#running = undefined;
    this.#isBusy = false;
  }
}

function start(): { worker: Worker; service: Remote<Service>; failure: Promise<never> } {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  const failure = new Promise<never>((_, reject) => {
    worker.addEventListener('error', () =>
      reject(new Error('The generator stopped. Load the page again.')),
    );
  });
  return { worker, service: wrap<Service>(worker), failure };
}
