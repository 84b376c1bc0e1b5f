import { lambda } from '../lib/aws/lambda.js';
import { pages } from '../lib/catalog/pages.js';
import { problemPage } from '../lib/http/html.js';
import { httpHandler } from '../lib/http/router.js';

export const run = httpHandler(pages, { refuse: problemPage });
export const handler = lambda(run);
