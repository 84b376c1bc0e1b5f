// An operation as a curl line and as a call of the client. Both take what is the reader's own from the environment.

import { EXAMPLE_DATE, OWN } from '#lib/catalog/openapi/examples.js';
import { type Entry, firstContent, type Reference } from './document.js';

const MERCHANT_PATH = '/v1/merchants/{merchantId}';
const FILE = 'plans.csv';
const DAYS_AHEAD = 60;
/** By operation, where the required parameters alone make no good request. */
const QUERIES: Record<string, Record<string, string>> = {
  search: { q: 'parent@example.com' },
  listPaymentMethods: { email: 'parent@example.com' },
};

export const CLIENT_SET_UP = `import { readFile } from 'node:fs/promises';
import { createClient } from 'dues';

const { env } = process;
const dues = createClient({ url: env.DUES_URL, apiKey: env.DUES_API_KEY });
const club = dues.merchant(env.DUES_MERCHANT);`;

export const TOKEN_CURL = `curl "\${DUES_URL:?}/sandbox/tokens" \\
  -H "Authorization: Bearer $DUES_API_KEY" \\
  --data-binary @- <<JSON
{ "merchantId": "$DUES_MERCHANT", "card": "4111111111111111" }
JSON`;

/** `payment-methods/{id}` is `PAYMENT_METHOD_ID`. */
function variableOf(collection: string, parameter: string): string {
  if (parameter === 'merchantId') return 'DUES_MERCHANT';
  const thing = collection.replace(/ies$/, 'y').replace(/s$/, '');
  const name = ['id', 'name'].includes(parameter) ? `${thing}-${parameter}` : parameter.replace(/[A-Z]/g, '-$&');
  return name.replaceAll('-', '_').toUpperCase();
}

const PARAMETER = /([\w-]+)\/\{(\w+)\}/g;
const VARIABLE = /"\$([A-Z_]+)"/g;

const NAMES = new Map<unknown, string>(Object.entries(OWN).map(([name, value]) => [value, `$${name}`]));
const withVariables = (_key: string, value: unknown): unknown => NAMES.get(value) ?? value;

interface Input {
  query: Record<string, string>;
  json?: object;
  fileType?: string;
}

function inputOf(reference: Reference, entry: Entry, now: number): Input {
  const date = new Date(now + DAYS_AHEAD * 86_400_000).toISOString().slice(0, 10);
  const required = entry.parameters?.filter((parameter) => parameter.in === 'query' && parameter.required) ?? [];
  const samples = required.map(({ name, schema }) => [name, String(reference.sample(schema, true, name))] as const);
  const query = QUERIES[entry.operationId] ?? Object.fromEntries(samples);
  const [contentType, body] = firstContent(entry.requestBody?.content) ?? [];
  if (body === undefined || contentType !== 'application/json') return { query, fileType: contentType };
  const text = JSON.stringify(body.example ?? reference.sample(body.schema, true), withVariables);
  return { query, json: JSON.parse(text.replaceAll(EXAMPLE_DATE, date)) as object };
}

/** The shell stops at `${NAME:?}` if the variable is not set, and names it. */
export function curlOf(reference: Reference, entry: Entry, now: number): string {
  const { query, json, fileType } = inputOf(reference, entry, now);
  const path = entry.path.replace(
    PARAMETER,
    (_, list: string, name: string) => `${list}/\${${variableOf(list, name)}:?}`,
  );
  const search = new URLSearchParams(query).toString();
  const body = json && JSON.stringify(json, null, 2).replace(VARIABLE, '"${$1:?}"');
  return [
    `curl -X ${entry.method.toUpperCase()} "\${DUES_URL:?}${path}${search && `?${search}`}"`,
    '-H "Authorization: Bearer $DUES_API_KEY"',
    entry.parameters?.some(({ name }) => name === 'Idempotency-Key') && '-H "Idempotency-Key: $(date +%s)-$RANDOM"',
    (fileType ?? body) && `-H "Content-Type: ${fileType ?? 'application/json'}"`,
    fileType && `--data-binary @${FILE}`,
    /\.(xlsx|pdf)$/.test(path) && '--remote-name',
    body && `--data-binary @- <<JSON\n${body}\nJSON`,
  ]
    .filter(Boolean)
    .join(' \\\n  ');
}

export function clientCallOf(reference: Reference, entry: Entry, now: number): string {
  const { query, json, fileType } = inputOf(reference, entry, now);
  const isOfMerchant = entry.path.startsWith(MERCHANT_PATH);
  const path = entry.path.slice(isOfMerchant ? MERCHANT_PATH.length : 0);
  const ids = [...path.matchAll(PARAMETER)].map(([, list = '', name = '']) => `env.${variableOf(list, name)}`);
  const input = JSON.stringify({ ...query, ...json }, null, 2)
    .replace(VARIABLE, 'env.$1')
    .replace(/^(\s*)"(\w+)":/gm, '$1$2:');
  const all = [...ids, ...(fileType ? [`await readFile("${FILE}")`] : []), ...(input === '{}' ? [] : [input])];
  return `await ${isOfMerchant ? 'club' : 'dues'}.${entry.operationId}(${all.join(', ')});`;
}
