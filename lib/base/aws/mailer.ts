import { SESv2Client, SESv2ServiceException, SendEmailCommand } from '@aws-sdk/client-sesv2';
import type { Mailer } from '../core/ports.js';
import type { Connect } from './connect.js';

const utf8 = (Data: string): { Data: string; Charset: string } => ({ Data, Charset: 'UTF-8' });

export function sesMailer(connect: Connect): Mailer {
  // SES has no idempotency key, so a retry by the SDK could mail twice.
  const client = connect('ses', SESv2Client, { maxAttempts: 1 });
  return {
    async send({ from, to, subject, text, html }) {
      try {
        await client.send(
          new SendEmailCommand({
            FromEmailAddress: from,
            Destination: { ToAddresses: [to] },
            Content: { Simple: { Subject: utf8(subject), Body: { Text: utf8(text), Html: utf8(html) } } },
          }),
        );
        return 'sent';
      } catch (error) {
        return error instanceof SESv2ServiceException && error.$fault === 'client' ? 'refused' : 'unknown';
      }
    },
  };
}
