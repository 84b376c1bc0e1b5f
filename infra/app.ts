import { createApp } from './stack.js';

// The CDK command names its own directory; `npm run synth` runs without it.
createApp({ outdir: process.env.CDK_OUTDIR ?? 'cdk.out' }).synth();
