// Runs a TypeScript entry point in this very process, so signals reach it directly.
import './install.mjs';

process.env.AWS_EC2_METADATA_DISABLED = 'true';
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';

const [entry] = process.argv.splice(2, 1);
const { register } = await import('tsx/esm/api');
register();
await import(new URL(`../${entry}`, import.meta.url).href);
