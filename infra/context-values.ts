// From the command line every value of CDK's context is text.
import * as z from 'zod';

export const text = z.string().min(1).optional();
export const arn = z.string().startsWith('arn:').optional();
export const count = z.coerce.number().optional();
export const flag = z.union([z.boolean(), z.stringbool()], 'Must be true or false').optional();

export const commaList = z.string().transform((all) => all.split(',').flatMap((entry) => entry.trim() || []));
export const list = z.union([z.array(z.string()), commaList]).optional();
