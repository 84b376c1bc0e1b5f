// The few calls that Dues makes to EventBridge, KMS, Secrets Manager and SES, answered in AWS's own wire format.
import { randomBytes, randomUUID } from 'node:crypto';
import * as z from 'zod';
import { Vault } from '#lib/base/core/vault.js';
import { Book } from '../simulators/books.js';
import type { FaultSource } from '../simulators/faults.js';
import { Ses } from './ses.js';

export const ROOT_KEY_SECRET = 'root-key';
export const KAFKA_SECRET = 'kafka';
const BUS_EVENTS_KEPT = 10_000;
const PUT_EVENTS_LIMITS = { entries: 10, bytes: 256 * 1024 };

const putEventsSchema = z.object({ Entries: z.array(z.object({ DetailType: z.string(), Detail: z.string() })) });
const kmsSchema = z.object({
  EncryptionContext: z.record(z.string(), z.string()),
  CiphertextBlob: z.string().default(''),
});

const refusal = (type: string): Response => Response.json({ __type: type, message: type }, { status: 400 });

export class StandIns {
  /** The latest entries that the bus accepted. */
  readonly busEvents: { type: string; detail: string }[] = [];
  readonly ses: Ses;
  lambda = { concurrency: 1_000 };
  readonly secrets: Book<string>;
  readonly #masterKey: Vault;
  readonly #faults: FaultSource;

  constructor(file: (name: string) => string | undefined, faults: FaultSource, now: () => number) {
    this.ses = new Ses(file('mail'), faults, now);
    this.secrets = new Book(file('secrets'));
    this.#masterKey = new Vault(Buffer.from(this.secret('kms')), randomBytes);
    this.#faults = faults;
  }

  /** Generated on first use, and then kept. */
  secret(name: string): string {
    const value = this.secrets.get(name) ?? randomBytes(24).toString('hex');
    if (this.secrets.get(name) === undefined) this.secrets.set(name, value);
    return value;
  }

  readonly endpoint = async (request: Request): Promise<Response> => {
    if (request.method === 'GET') return this.#describe(new URL(request.url).pathname);
    const body: unknown = await request.json();
    switch (request.headers.get('x-amz-target') ?? new URL(request.url).pathname) {
      case 'AWSEvents.PutEvents':
        return this.#putEvents(body);
      case 'TrentService.GenerateDataKey':
        return this.#generateDataKey(body);
      case 'TrentService.Decrypt':
        return this.#decrypt(body);
      case 'secretsmanager.GetSecretValue':
        return Response.json({ SecretString: this.secret(z.object({ SecretId: z.string() }).parse(body).SecretId) });
      case '/v2/email/outbound-emails':
        return this.ses.sendEmail(body);
      default:
        return refusal('UnknownOperationException');
    }
  };

  /** What `dues doctor` asks of an account. */
  #describe(path: string): Response {
    const { concurrency } = this.lambda;
    if (!path.startsWith('/2016-08-19/account-settings')) return this.ses.describe(path);
    return Response.json({
      AccountLimit: { ConcurrentExecutions: concurrency, UnreservedConcurrentExecutions: concurrency },
    });
  }

  #putEvents(body: unknown): Response {
    const { Entries } = putEventsSchema.parse(body);
    const bytes = Entries.reduce((sum, { DetailType, Detail }) => sum + Buffer.byteLength(DetailType + Detail), 0);
    if (Entries.length > PUT_EVENTS_LIMITS.entries || bytes >= PUT_EVENTS_LIMITS.bytes)
      return refusal('ValidationException');
    const results = Entries.map(({ DetailType, Detail }) => {
      if (this.#faults.take('PutEvents') !== undefined) return { ErrorCode: 'InternalFailure' };
      this.busEvents.push({ type: DetailType, detail: Detail });
      return { EventId: randomUUID() };
    });
    this.busEvents.splice(0, this.busEvents.length - BUS_EVENTS_KEPT);
    return Response.json({
      Entries: results,
      FailedEntryCount: results.filter((result) => 'ErrorCode' in result).length,
    });
  }

  #generateDataKey(body: unknown): Response {
    const Plaintext = randomBytes(32).toString('base64');
    const sealed = this.#masterKey.seal(JSON.stringify(kmsSchema.parse(body).EncryptionContext), Plaintext);
    return Response.json({ Plaintext, CiphertextBlob: Buffer.from(sealed).toString('base64') });
  }

  #decrypt(body: unknown): Response {
    const { EncryptionContext, CiphertextBlob } = kmsSchema.parse(body);
    const sealed = Buffer.from(CiphertextBlob, 'base64').toString();
    const Plaintext = this.#masterKey.tryUnseal(JSON.stringify(EncryptionContext), sealed);
    return Plaintext === undefined ? refusal('InvalidCiphertextException') : Response.json({ Plaintext });
  }
}
