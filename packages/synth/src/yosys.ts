/** One run of Yosys on files that exist only in memory. */
export interface YosysJob {
  readonly script: string;
  readonly inputs: Readonly<Record<string, string>>;
  /** The files that the script writes. */
  readonly outputs: readonly string[];
}

/** Runs a job, wherever and however it likes, and gives its output files. */
export type Yosys = (job: YosysJob) => Promise<Readonly<Record<string, string>>>;

/** Yosys failed, or made something that cannot be used. */
export class SynthesisError extends Error {
  override readonly name = 'SynthesisError';
}

const LOG_TAIL_CHARACTERS = 2000;

/** How YoWASP's packages offer a tool. */
export type WasmTool = typeof import('@yowasp/yosys').runYosys;

/** Runs a tool on the calling thread, which it blocks until it is done. */
export async function runTool(
  name: string,
  tool: WasmTool,
  args: string[],
  { inputs, outputs }: Pick<YosysJob, 'inputs' | 'outputs'>,
): ReturnType<Yosys> {
  const decoder = new TextDecoder();
  let log = '';
  const record = (bytes: Uint8Array | null): void => {
    if (bytes) log = (log + decoder.decode(bytes)).slice(-LOG_TAIL_CHARACTERS);
  };
  const stopped = (cause: string): SynthesisError =>
    new SynthesisError(`${name} stopped: ${/ERROR: (.*)/.exec(log)?.[1] ?? cause}`);

  let files;
  try {
    files = await tool(args, inputs, { stdout: record, stderr: record });
  } catch (error) {
    throw stopped(error instanceof Error ? error.message : String(error));
  }
  return Object.fromEntries(
    outputs.map((output) => {
      const file = files?.[output];
      if (typeof file === 'string') return [output, file];
      if (file instanceof Uint8Array) return [output, decoder.decode(file)];
      // The WebAssembly build can end part-way without reporting an error.
      throw stopped(`it ended before writing ${output}.`);
    }),
  );
}

export const runYosysHere: Yosys = async (job) => {
  const { runYosys } = await import('@yowasp/yosys');
  return runTool('Yosys', runYosys, ['-q', '-p', job.script], job);
};
