// `npm run openapi`: makes today's API the one that later changes must not break, and writes the client for it.
import { readFileSync, writeFileSync } from 'node:fs';
import { openApiDocument } from '#lib/catalog/openapi/document.js';
import { clientSource } from '#scripts/client-source.js';
import { breakingChanges } from './breaking.js';

const file = new URL('fixtures/baseline.json', import.meta.url);
const document = openApiDocument('/');
const breaks = breakingChanges(JSON.parse(readFileSync(file, 'utf8')), document);
if (breaks.length > 0 && !process.argv.includes('--accept-breaking')) {
  const advice = 'Undo that, or if it was never released, run npm run openapi -- --accept-breaking';
  process.stderr.write(`This would break programs:\n${breaks.join('\n')}\n${advice}\n`);
  process.exit(1);
}
writeFileSync(file, `${JSON.stringify(document, null, 2)}\n`);
writeFileSync('lib/client/api.ts', clientSource(document));
