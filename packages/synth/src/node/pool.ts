import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import Tinypool from 'tinypool';
import { SynthesisError } from '../yosys.js';
import type { Yosys } from '../yosys.js';
import { cached, cacheFolder } from './cache.js';

/** Runs Yosys in worker threads behind a cache. No thread starts until a job misses the cache. */
export class YosysPool {
  readonly run: Yosys;
  #threads?: Tinypool;

  constructor(folder = cacheFolder()) {
    this.run = cached((job) => this.#runInThread(job), join(folder, 'yosys'));
  }

  /** Stops the threads, and any job that is still running. */
  async close(): Promise<void> {
    await this.#threads?.destroy();
    this.#threads = undefined;
  }

  readonly #runInThread: Yosys = async (job) => {
    this.#threads ??= new Tinypool({
      filename: pathToFileURL(createRequire(import.meta.url).resolve('@tapwright/synth/worker'))
        .href,
      minThreads: 0,
      maxThreads: availableParallelism(),
      // A thread that has compiled Yosys once runs the next job seconds sooner.
      idleTimeout: 60_000,
    });
    try {
      return (await this.#threads.run(job)) as Awaited<ReturnType<Yosys>>;
    } catch (error) {
      // An error loses its class on the way out of a thread.
      throw new SynthesisError(error instanceof Error ? error.message : String(error));
    }
  };
}
