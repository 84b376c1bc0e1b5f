import * as z from 'zod';
import type { JsonSchema } from './types.js';

/** A request is described as it is sent, before defaults and transforms; a reply as it comes out. */
type Direction = 'input' | 'output';

const LOCAL = '#/$defs/';

const schemaRef = (name: string): JsonSchema => ({ $ref: `#/components/schemas/${name}` });

/** The two directions of one schema differ, so each has its own name. */
const componentName = (id: string, io: Direction): string =>
  io === 'output' || /(Request|Input)$/.test(id) ? id : `${id}Input`;

function tidy(schema: JsonSchema, io: Direction): void {
  if (schema.minimum === Number.MIN_SAFE_INTEGER) delete schema.minimum;
  if (schema.maximum === Number.MAX_SAFE_INTEGER) delete schema.maximum;
  if (['date', 'date-time', 'email'].includes(schema.format ?? '')) delete schema.pattern;
  // Replies gain fields, which a client that checks them against an older document must still accept.
  if (io === 'output' && schema.additionalProperties === false) delete schema.additionalProperties;
}

/** Turns zod schemas into JSON Schema, and gathers those named with `.meta({ id })` as components. */
export class Schemas {
  readonly components: Record<string, JsonSchema> = {};

  convert(schema: z.ZodType, io: Direction): JsonSchema {
    // Wrapped, so that a named schema becomes a reference even at the top.
    const wrapped = z.toJSONSchema(z.object({ schema }), {
      io,
      unrepresentable: 'any',
      override: ({ jsonSchema }) => tidy(jsonSchema as JsonSchema, io),
    });
    const relink = (key: string, value: unknown): unknown =>
      key === '$ref' && typeof value === 'string'
        ? schemaRef(componentName(value.slice(LOCAL.length), io)).$ref
        : value;
    const { properties, $defs = {} } = JSON.parse(JSON.stringify(wrapped, relink)) as {
      properties: { schema: JsonSchema };
      $defs?: Record<string, JsonSchema>;
    };
    for (const [id, definition] of Object.entries($defs)) this.define(componentName(id, io), definition);
    return properties.schema;
  }

  define(name: string, schema: JsonSchema): JsonSchema {
    const known = (this.components[name] ??= schema);
    if (JSON.stringify(known) !== JSON.stringify(schema)) throw new Error(`Two different schemas are named ${name}`);
    return schemaRef(name);
  }
}
