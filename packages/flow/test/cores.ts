import { streamCore } from '@tapwright/blocks/stream';
import { defineArchitecture, designCore, testVectors } from '@tapwright/core';
import { z } from 'zod';
import { verify } from '../src/index.js';

export function architectureOf(kernel, build, more = {}) {
  return defineArchitecture({
    kernel,
    name: 'toy',
    summary: 'a test subject',
    options: z.object({}),
    presets: [],
    build: (request) => ({ facts: [], ...build(request) }),
    ...more,
  });
}

/** A core whose lanes are logic on those of its input. */
export function combinational(request, lanesOf, output = request.streams.output) {
  const streams = { ...request.streams, output };
  return streamCore({ ...request, streams }, (_, input) => ({
    output: { ...input, lanes: lanesOf(...input.lanes) },
    latency: 0,
  }));
}

export function verified(architecture, parameters) {
  const core = designCore(architecture, parameters);
  return verify(core, 'ir', core.circuit, testVectors(core));
}
