// JSON Merge Patch (RFC 7396): a field that is left out stays, null removes one, and a list is replaced whole.
import * as z from 'zod';

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function partialOf(schema: z.core.$ZodType): z.ZodType {
  if (
    schema instanceof z.ZodOptional ||
    schema instanceof z.ZodNullable ||
    schema instanceof z.ZodDefault ||
    schema instanceof z.ZodPrefault
  )
    return partialOf(schema.unwrap());
  if (schema instanceof z.ZodRecord && !z.safeParse(schema.valueType, null).success)
    return z.record(schema.keyType, partialOf(schema.valueType).nullable());
  return schema instanceof z.ZodObject ? patchSchemaOf(schema) : (schema as z.ZodType);
}

/** The same fields at every depth, each optional and with no default. Check the patched whole with the full schema. */
export function patchSchemaOf({ shape }: z.ZodObject): z.ZodObject {
  const fields = Object.entries<z.ZodType>(shape).map(([name, field]) => {
    const isRequired = !field.safeParse(undefined).success;
    return [name, isRequired ? partialOf(field).optional() : partialOf(field).nullish()] as const;
  });
  return z.strictObject(Object.fromEntries(fields));
}

/** Where the schema takes null as a value of its own, null sets that. Elsewhere it brings back the default. */
export function patched(schema: z.core.$ZodType | undefined, target: unknown, patch: unknown): unknown {
  if (!isObject(patch)) return patch === null && !(schema && z.safeParse(schema, null).success) ? undefined : patch;
  let inner = schema;
  while (inner !== undefined && 'innerType' in inner._zod.def) inner = inner._zod.def.innerType as z.core.$ZodType;
  const shape: Record<string, z.ZodType | undefined> = inner instanceof z.ZodObject ? inner.shape : {};
  const before = new Map(Object.entries(isObject(target) ? target : {}));
  const changes = Object.entries(patch).map(
    ([name, value]) => [name, patched(shape[name], before.get(name), value)] as const,
  );
  return Object.fromEntries([...new Map([...before, ...changes])].filter(([, value]) => value !== undefined));
}
