// Writes JSON Schema as TypeScript types.
import { isDeepStrictEqual } from 'node:util';
import type { JsonSchema } from '#lib/catalog/openapi/types.js';

/** Fewer fields could be alike by chance. */
const BASE_FIELDS_MIN = 5;
const SHAPE_FIELDS_MIN = 2;

export const capitalized = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/** `Event` would hide a global. */
export const typeName = (name: string): string => (name === 'Event' ? 'LoggedEvent' : name);
export const nameOf = ($ref: string): string => $ref.slice($ref.lastIndexOf('/') + 1);
export const union = (types: string[]): string => [...new Set(types)].join(' | ');
export const comment = (text: string | undefined, indent: string): string =>
  text ? `${indent}/** ${text.replaceAll('*/', '*\\/').replace(/\s+/g, ' ')} */\n` : '';

const fieldsOf = ({ properties = {} }: JsonSchema): string[] => Object.keys(properties);

function includes(whole: JsonSchema, part: JsonSchema): boolean {
  const fieldOf = ({ properties, required = [] }: JsonSchema, name: string): unknown[] => [
    properties?.[name],
    required.includes(name),
  ];
  return fieldsOf(part).every((name) => isDeepStrictEqual(fieldOf(whole, name), fieldOf(part, name)));
}

export class TypeWriter {
  /** The largest first. */
  readonly #bases: [name: string, schema: JsonSchema][];

  /** Objects without a name of their own, by their JSON, with a name from the first place that had them. */
  readonly #shapes = new Map<string, { name: string; schema: JsonSchema; uses: number }>();

  constructor(named: [name: string, schema: JsonSchema][]) {
    this.#bases = named
      .filter(([, schema]) => fieldsOf(schema).length >= BASE_FIELDS_MIN)
      .sort(([, a], [, b]) => fieldsOf(b).length - fieldsOf(a).length);
  }

  /** Counts the objects in a schema, so that one that comes twice is written once. */
  survey(schema: JsonSchema, name: string, isNamed = false): void {
    if (!isNamed && fieldsOf(schema).length >= SHAPE_FIELDS_MIN) {
      const key = JSON.stringify([schema.properties, schema.required]);
      const shape = this.#shapes.get(key) ?? { name, schema, uses: 0 };
      this.#shapes.set(key, shape);
      shape.uses += 1;
      if (shape.uses > 1) return;
    }
    for (const [field, inner] of this.#split(schema).own) this.survey(inner, name + capitalized(field));
    for (const inner of [schema.items ?? [], schema.anyOf ?? schema.oneOf ?? []].flat()) this.survey(inner, name);
  }

  /** They are not exported, since their names follow from where they happen to come first. */
  sharedShapes(): string[] {
    const shared = [...this.#shapes.values()].filter(({ uses }) => uses > 1);
    return shared.map(({ name, schema }) => `type ${name} = ${this.#objectOf(schema, '')};`);
  }

  #sharedNameOf({ properties, required }: JsonSchema): string | undefined {
    const shape = this.#shapes.get(JSON.stringify([properties, required]));
    return shape && shape.uses > 1 ? shape.name : undefined;
  }

  typeOf(schema: JsonSchema, indent = ''): string {
    const inner = (part: JsonSchema): string => this.typeOf(part, indent);
    const choices = (schema.anyOf ?? schema.oneOf)?.map(inner);
    if (schema.$ref) return typeName(nameOf(schema.$ref));
    if (schema.const !== undefined) return JSON.stringify(schema.const);
    if (schema.enum) return union(schema.enum.map((value) => JSON.stringify(value)));
    // Beside `string`, a choice of particular strings adds nothing.
    if (choices) return union(choices.filter((type) => !(type.startsWith('"') && choices.includes('string'))));
    if (schema.allOf) return schema.allOf.map((part) => `(${inner(part)})`).join(' & ');
    if (Array.isArray(schema.type)) return union(schema.type.map((type) => inner({ ...schema, type })));
    if (schema.type === 'array') return `Array<${inner(schema.items ?? {})}>`;
    if (schema.type === 'object') return this.#sharedNameOf(schema) ?? this.#objectOf(schema, indent);
    return schema.type === 'integer' ? 'number' : (schema.type ?? 'unknown');
  }

  /** An object that adds fields to a named one is written as that name and the rest. */
  #split(schema: JsonSchema): { baseName?: string; own: [name: string, field: JsonSchema][] } {
    const [baseName, base = {}] =
      this.#bases.find(([, part]) => fieldsOf(part).length < fieldsOf(schema).length && includes(schema, part)) ?? [];
    return {
      baseName,
      own: Object.entries(schema.properties ?? {}).filter(([name]) => !fieldsOf(base).includes(name)),
    };
  }

  #objectOf(schema: JsonSchema, indent: string): string {
    const { required = [], additionalProperties: rest } = schema;
    const { baseName, own } = this.#split(schema);
    const deeper = `${indent}  `;
    const fields = own.map(([name, field]) => {
      const key = (/^[a-z]\w*$/i.test(name) ? name : JSON.stringify(name)) + (required.includes(name) ? '' : '?');
      return `${comment(field.description, deeper)}${deeper}${key}: ${this.typeOf(field, deeper)};\n`;
    });
    if (fields.length > 0) return `${baseName ? `${typeName(baseName)} & ` : ''}{\n${fields.join('')}${indent}}`;
    if (rest === false) return 'NoInput';
    return `Record<string, ${typeof rest === 'object' ? this.typeOf(rest, indent) : 'unknown'}>`;
  }
}
