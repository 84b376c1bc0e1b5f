import { domainToASCII } from 'node:url';
import { SESv2Client, SESv2ServiceException, SendEmailCommand } from '@aws-sdk/client-sesv2';
import { chunksByWeight } from '../core/chunks.js';
import { MAIL_TAG, type Mailer, type MailOutcome } from '../core/ports.js';
import type { Connect } from './connect.js';

/** An encoded word has at most 75 characters. */
const WORD_BYTES_MAX = 45;
const NAME_LETTERS_MAX = 100;
const THROTTLED = /TooManyRequests|LimitExceeded|Throttl/;
/** No connection was made. */
const NEVER_LEFT = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'EMFILE'];

const utf8 = (Data: string): { Data: string; Charset: string } => ({ Data, Charset: 'UTF-8' });

/** SES takes only ASCII in an address header. Whatever could be read as its syntax is encoded too (RFC 2047). */
function displayName(name: string): string {
  const letters = Array.from(name).slice(0, NAME_LETTERS_MAX);
  if (/^[\w .,'&()/-]+$/.test(name)) return `"${letters.join('')}"`;
  return chunksByWeight(letters, (letter) => Buffer.byteLength(letter), { weightMax: WORD_BYTES_MAX })
    .map((word) => `=?UTF-8?B?${Buffer.from(word.join('')).toString('base64')}?=`)
    .join(' ');
}

const inAscii = (address: string): string =>
  address.replace(/(?<=@).*[^ -~].*$/, (domain) => domainToASCII(domain) || domain);

function outcomeOf(error: unknown): MailOutcome {
  if (error instanceof SESv2ServiceException) {
    const { name: code, $metadata } = error;
    const status = $metadata.httpStatusCode ?? 500;
    if (status === 429 || THROTTLED.test(code)) return { kind: 'throttled', code };
    if (code === 'BadRequestException') return { kind: 'rejected', code };
    return { kind: status < 500 || status === 503 ? 'refused' : 'unknown', code };
  }
  const { code = '', message = '', name } = error instanceof Error ? (error as NodeJS.ErrnoException) : {};
  const neverLeft = NEVER_LEFT.includes(code) || message.includes('did not establish a connection');
  return { kind: neverLeft ? 'refused' : 'unknown', code: code || name };
}

export function sesMailer(connect: Connect, ConfigurationSetName: string | undefined): Mailer {
  // SES has no idempotency key, so a retry by the SDK could mail twice.
  const client = connect('ses', SESv2Client, { maxAttempts: 1 });
  return {
    async send({ from, fromName, replyTo, to, record, subject, text, html }) {
      const command = new SendEmailCommand({
        FromEmailAddress: `${displayName(fromName)} <${from}>`.trim(),
        ReplyToAddresses: replyTo === undefined ? undefined : [inAscii(replyTo)],
        Destination: { ToAddresses: [inAscii(to)] },
        Content: { Simple: { Subject: utf8(subject), Body: { Text: utf8(text), Html: utf8(html) } } },
        ConfigurationSetName,
        EmailTags: [{ Name: MAIL_TAG, Value: Buffer.from(record).toString('base64url') }],
      });
      return client.send(command).then((): MailOutcome => ({ kind: 'sent' }), outcomeOf);
    },
  };
}
