import { readSamples, sampleWriter, sourceOf } from '../src/index.js';

export function read(name, content, options = {}) {
  const warnings = [];
  const samples = readSamples(sourceOf(name, content), options, (each) => warnings.push(each));
  return { ...samples, values: [...samples.blocks].flat(), warnings };
}

export function write(name, values, layout) {
  let bytes = Buffer.alloc(0);
  const sink = {
    append: (content) => (bytes = Buffer.concat([bytes, Buffer.from(content)])),
    rewriteStart: (start) => bytes.set(start),
  };
  const writer = sampleWriter(name, sink, { signed: true, columns: 1, nested: true, ...layout });
  writer.write(values.slice(0, 2));
  writer.write([]);
  writer.write(values.slice(2));
  writer.finish();
  return bytes;
}
