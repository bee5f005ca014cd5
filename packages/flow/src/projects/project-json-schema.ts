import { describeParameters, groupBy, schemaOf } from '@tapwright/core';
import type { Parameter } from '@tapwright/core';
import { coefficientFileOptions } from '@tapwright/formats';
import { z } from 'zod';
import type { Registry } from '../registry/registry.js';
import { projectSchema } from './project.js';

const FILE_OR_LIST = { type: ['string', 'array'] };

const JSON_TYPES: Readonly<Record<Parameter['type'], object>> = {
  integer: { type: 'integer' },
  integers: { type: 'array', items: { type: 'integer' } },
  real: { type: 'number' },
  cores: {
    type: 'array',
    items: {
      type: 'object',
      required: ['kernel'],
      properties: {
        kernel: { type: 'string' },
        arch: { type: 'string' },
        preset: { type: 'string' },
        parameters: { type: 'object' },
      },
    },
  },
  boolean: { type: 'boolean' },
  choice: {},
  // Numbers too long for JSON are written as text, so both are allowed.
  text: { type: ['string', 'number'] },
  coefficients: FILE_OR_LIST,
  matrix: FILE_OR_LIST,
  indices: FILE_OR_LIST,
};

function propertyOf({ type, description, choices, min, max }: Parameter): object {
  return { description, ...JSON_TYPES[type], enum: choices, minimum: min, maximum: max };
}

/** Architectures may give one key different meanings, and then any of them will do. */
function propertiesOf(parameters: readonly Parameter[]): Record<string, object> {
  const entries = [...groupBy(parameters, ({ key }) => key)].map(([key, alike]) => {
    const meanings = [
      ...new Map(alike.map(propertyOf).map((each) => [JSON.stringify(each), each])).values(),
    ];
    return [key, meanings.length > 1 ? { anyOf: meanings } : (meanings[0] ?? {})] as const;
  });
  return Object.fromEntries(entries);
}

/**
 * The JSON Schema of a project file, with the parameters of each known kernel. Other kernels,
 * architectures and parameters pass, since a plugin may bring them.
 */
export function projectJsonSchema(registry: Registry): object {
  const byKernel = registry.kernels.map(({ name }) => {
    const architectures = registry.architecturesOf(name);
    const parameters = [...architectures.map(schemaOf), coefficientFileOptions].flatMap(
      describeParameters,
    );
    const properties = {
      arch: { examples: architectures.map((each) => each.name) },
      preset: {
        examples: architectures.flatMap(({ presets }) => presets.map((each) => each.name)),
      },
      parameters: { type: 'object', properties: propertiesOf(parameters) },
    };
    return {
      if: { properties: { kernel: { const: name } }, required: ['kernel'] },
      then: { properties },
    };
  });
  const schema = z.toJSONSchema(projectSchema, { io: 'input', target: 'draft-7' });
  const cores = schema.properties?.cores as { additionalProperties: object };
  const anyOf = [{ required: ['kernel'] }, { required: ['config'] }];
  cores.additionalProperties = { ...cores.additionalProperties, anyOf, allOf: byKernel };
  return { title: 'Tapwright project', ...schema };
}
