// Synthesizes the app, and reads its template as CloudFormation would.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { createApp } from '#infra/stack.js';
import { keepFunctionBundles } from '#test/support/function-bundles.js';

export class Synthesized {
  directory!: string;
  json;

  /** Resources of one type, such as `SQS::Queue`, with their properties at the top. */
  all(type: string) {
    return Object.entries(this.json.Resources)
      .filter(([, resource]) => resource.Type === `AWS::${type}`)
      .map(([id, { Properties, DeletionPolicy }]) => ({ id, DeletionPolicy, ...Properties }));
  }

  get(id: string) {
    return this.json.Resources[id].Properties;
  }

  function(name: string) {
    return this.all('Lambda::Function').find(({ Description }) => Description === `Dues ${name}`);
  }

  codeOf({ Code }) {
    return join(this.directory, `asset.${Code.S3Key.replace('.zip', '')}`);
  }
}

/** Works out a template's value. By default a resource stands for itself by its logical id. */
export function resolve(value, lookUp = (id: string, _attribute?: string) => id): string {
  if (typeof value === 'string') return value;
  if (value.Ref) return lookUp(value.Ref);
  if (value['Fn::GetAtt']) return lookUp(...value['Fn::GetAtt']);
  const [separator, parts] = value['Fn::Join'];
  return parts.map((part) => resolve(part, lookUp)).join(separator);
}

export function useTemplate(context: Record<string, unknown> = {}): Synthesized {
  const template = new Synthesized();
  beforeAll(() => {
    keepFunctionBundles();
    template.directory = mkdtempSync(join(tmpdir(), 'dues-synth-'));
    const [stack] = createApp({ outdir: template.directory, context }).synth().stacks;
    template.json = JSON.parse(readFileSync(stack.templateFullPath, 'utf8'));
  });
  afterAll(() => rmSync(template.directory, { recursive: true }));
  return template;
}
