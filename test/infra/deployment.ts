// Deploys a synthesized template on this machine: its bundles, environment, routes and event sources, and none of the
// sandbox's own wiring. Only the servers behind the functions are the sandbox's.
import { type ChildProcess, fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { DeleteMessageCommand, ReceiveMessageCommand } from '@aws-sdk/client-sqs';
import { pascalCase } from '#infra/names.js';
import { LANES } from '#lib/base/records/lanes.js';
import { REGION } from '#sandbox/aws/connect.js';
import { sqsEvent } from '#sandbox/aws/event-source.js';
import { httpEvent } from '#sandbox/runtime/api-gateway.js';
import type { Sandbox } from '#sandbox/sandbox.js';
import { resolve, type Synthesized } from './template.js';

const PASSES_MAX = 20;

export class Deployment {
  /** What the functions wrote to their logs, metrics included. */
  output = '';
  readonly #processes = new Map<string, ChildProcess>();

  constructor(
    readonly template: Synthesized,
    readonly sandbox: Sandbox,
  ) {}

  /** What CloudFormation would give for a resource. */
  readonly #lookUp = (id: string, attribute?: string) => {
    const { environment, sqs } = this.sandbox.account;
    const lane = LANES.find((name) => id.includes(`${pascalCase(name)}Queue`));
    return {
      'AWS::DynamoDB::Table Ref': environment.TABLE_NAME,
      'AWS::KMS::Key Arn': environment.KMS_KEY_ID,
      'AWS::SecretsManager::Secret Ref': environment.ROOT_KEY_SECRET,
      'AWS::Events::EventBus Ref': environment.EVENT_BUS_NAME,
      'AWS::ApiGatewayV2::Api ApiEndpoint': environment.PUBLIC_URL,
      'AWS::SQS::Queue Ref': sqs.queues[lane]?.url,
    }[`${this.template.json.Resources[id].Type} ${attribute ?? 'Ref'}`];
  };

  #start(functionId: string) {
    const properties = this.template.get(functionId);
    const { endpoints, environment } = this.sandbox.account;
    const variables = Object.entries(properties.Environment.Variables);
    const env = {
      ...Object.fromEntries(variables.map(([name, value]) => [name, resolve(value, this.#lookUp)])),
      // The only two of the template's values that are replaced: the simulators stand in for the gateways.
      SPORTSPAY_URLS: environment.SPORTSPAY_URLS,
      SPREEDLY_URL: environment.SPREEDLY_URL,
      _HANDLER: properties.Handler,
      LAMBDA_TASK_ROOT: this.template.codeOf(properties),
      AWS_REGION: REGION,
      AWS_ACCESS_KEY_ID: 'sandbox',
      AWS_SECRET_ACCESS_KEY: 'sandbox',
      AWS_EC2_METADATA_DISABLED: 'true',
      AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
      // One server answers for every service but these two.
      AWS_ENDPOINT_URL: endpoints.events,
      AWS_ENDPOINT_URL_DYNAMODB: endpoints.dynamodb,
      AWS_ENDPOINT_URL_SQS: endpoints.sqs,
    };
    const options = {
      env: { ...env, HOME: env.LAMBDA_TASK_ROOT },
      cwd: env.LAMBDA_TASK_ROOT,
      execArgv: [],
      silent: true,
    };
    const child = fork(new URL('lambda-runtime.mjs', import.meta.url), options);
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (this.output += text));
    this.#processes.set(functionId, child);
    return child;
  }

  invoke(functionId: string, event: object) {
    const child = this.#processes.get(functionId) ?? this.#start(functionId);
    const id = randomUUID();
    return new Promise((succeed, fail) => {
      const onExit = () => fail(new Error(`${functionId} died:\n${this.output}`));
      const onMessage = (reply) => {
        if (reply.id !== id) return;
        child.off('message', onMessage).off('close', onExit);
        if (reply.error) fail(new Error(reply.error));
        else succeed(reply.result);
      };
      child.on('message', onMessage).on('close', onExit);
      child.send({ id, event, timeoutMs: this.template.get(functionId).Timeout * 1_000 });
    });
  }

  /** API Gateway, with the template's routes and the version 2.0 payload. */
  async serve(request: Request) {
    const url = new URL(request.url);
    const routes = this.template.all('ApiGatewayV2::Route');
    const takes = ({ RouteKey }) => new RegExp(`^${RouteKey.replace('{proxy+}', '.+')}$`).test(`ANY ${url.pathname}`);
    const { RouteKey: routeKey, Target } = routes.find(takes) ?? routes.find(({ RouteKey }) => RouteKey === '$default');
    const { IntegrationUri } = this.template.get(resolve(Target).replace('integrations/', ''));
    const body = Buffer.from(await request.arrayBuffer());
    const headers = { ...Object.fromEntries(request.headers), 'x-forwarded-proto': 'https' };
    const event = { ...httpEvent(request.method, url, headers, body), routeKey };
    const result = await this.invoke(resolve(IntegrationUri), event);
    const content = Buffer.from(result.body, result.isBase64Encoded ? 'base64' : 'utf8');
    return new Response(content.length > 0 ? content : null, { status: result.statusCode, headers: result.headers });
  }

  /** Runs the template's event sources until the queues are empty. Returns the names of the functions that ran. */
  async drain() {
    const ran = [];
    for (let pass = 0; pass < PASSES_MAX; pass += 1) {
      const before = ran.length;
      for (const mapping of this.template.all('Lambda::EventSourceMapping')) {
        if (await this.#poll(mapping)) ran.push(this.template.get(resolve(mapping.FunctionName)).Description.slice(5));
      }
      if (ran.length === before) return ran;
    }
    throw new Error('The queues never emptied');
  }

  async #poll({ EventSourceArn, FunctionName, BatchSize }) {
    const { client } = this.sandbox.account.sqs;
    const QueueUrl = this.#lookUp(resolve(EventSourceArn));
    const receive = new ReceiveMessageCommand({ QueueUrl, MaxNumberOfMessages: Math.min(BatchSize, 10) });
    const { Messages = [] } = await client.send(receive);
    if (Messages.length === 0) return false;
    const event = sqsEvent(QueueUrl.split('/').at(-1), Messages);
    const { batchItemFailures } = await this.invoke(resolve(FunctionName), event);
    if (batchItemFailures.length > 0) throw new Error(`A message failed:\n${this.output}`);
    for (const { ReceiptHandle } of Messages) await client.send(new DeleteMessageCommand({ QueueUrl, ReceiptHandle }));
    return true;
  }

  close() {
    for (const child of this.#processes.values()) child.kill();
  }
}
