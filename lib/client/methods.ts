// Makes a method of each operation in the generated table.
import type { OperationSpec, Page, Pages, RequestOptions } from './operation.js';
import { type ClientOptions, type Incoming, send } from './send.js';

type Input = Record<string, unknown>;
type Request = (more?: Input) => Promise<Incoming>;

/** An empty id, or one of dots, would turn the path into another route's. */
export function pathSegment(name: string, value: unknown): string {
  if (typeof value !== 'string' || /^\.{0,2}$/.test(value)) throw new TypeError(`${name} must be an id`);
  return encodeURIComponent(value);
}

/** The arguments are the path's ids, the file if it takes one, the input and the options. */
function prepare(client: ClientOptions, prefix: string, spec: OperationSpec, args: unknown[]): Request {
  const { method, query = [], upload } = spec;
  const path = prefix + spec.path.replace(/\{(\w+)\}/g, (_, name: string) => pathSegment(name, args.shift()));
  const file = upload === undefined ? undefined : (args.shift() as Uint8Array | string);
  const [input, options] = args as [Input?, RequestOptions?];
  const hasJson = method !== 'GET' && upload === undefined;
  return (more) => {
    const fields = Object.entries({ ...input, ...more }).filter(([, value]) => value !== undefined);
    const inQuery = ([name]: [string, unknown]): boolean => !hasJson || query.includes(name);
    const search = new URLSearchParams(fields.filter(inQuery).map(([name, value]) => [name, String(value)]));
    const json = Object.fromEntries(fields.filter((field) => !inQuery(field)));
    const body = hasJson
      ? { body: JSON.stringify(json), contentType: 'application/json' }
      : { body: file, contentType: upload };
    const target = search.size === 0 ? path : `${path}?${search.toString()}`;
    return send(client, { method, path: target, ...body, wantsFile: spec.reply === 'file' }, options);
  };
}

function pagesOf(request: Request): Pages<unknown> {
  const read = async (more?: Input): Promise<Page<unknown>> => (await request(more)).body as Page<unknown>;
  const first = read();
  return Object.assign(first, {
    async *[Symbol.asyncIterator]() {
      for (let page = await first; ; page = await read({ cursor: page.nextCursor })) {
        yield* page.data;
        if (page.nextCursor === null) return;
      }
    },
  });
}

/** Their programs take only so many lines, so these must not be joined. */
const IN_WHOLE_FILES = /\/(quickbooks|xero)\.csv$/;

/** A file too large for one reply comes in parts, which join into the whole. */
async function joinedParts(request: Request): Promise<Uint8Array> {
  const parts: BlobPart[] = [];
  for (let cursor: string | null = 'start'; cursor !== null; ) {
    const { body, headers } = await request({ cursor });
    parts.push(body as BlobPart);
    cursor = headers.get('dues-next-cursor');
  }
  return new Uint8Array(await new Blob(parts).arrayBuffer());
}

export function methodsOf<Methods>(
  client: ClientOptions,
  prefix: string,
  specs: Record<keyof Methods, OperationSpec>,
): Methods {
  const methodOf =
    (spec: OperationSpec) =>
    (...args: unknown[]): Promise<unknown> => {
      const request = prepare(client, prefix, spec, args);
      if (spec.reply === 'pages') return pagesOf(request);
      if (spec.reply === 'file' && spec.query?.includes('cursor') && !IN_WHOLE_FILES.test(spec.path))
        return joinedParts(request);
      return request().then(({ body }) => body);
    };
  return Object.fromEntries(
    Object.entries<OperationSpec>(specs).map(([name, spec]) => [name, methodOf(spec)]),
  ) as Methods;
}
