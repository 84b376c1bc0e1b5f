// What the AWS account allows, which can be checked before anything is deployed.
import { GetAccountSettingsCommand, LambdaClient } from '@aws-sdk/client-lambda';
import {
  GetAccountCommand,
  GetEmailIdentityCommand,
  type GetEmailIdentityResponse,
  SESv2Client,
} from '@aws-sdk/client-sesv2';
import { type Finding, fine, note, orTrouble, trouble } from './finding.js';

const USUAL_CONCURRENCY = 1_000;
/** Lambda lets no reservation leave fewer than this. */
const UNRESERVED_MIN = 100;

export interface Wanted {
  /** For the SDK's clients. */
  connection: object;
  reserving: number;
  mailSender: string | undefined;
  mailPerSecond: number;
}

async function checkLambda({ connection, reserving }: Wanted): Promise<Finding[]> {
  const { AccountLimit } = await new LambdaClient(connection).send(new GetAccountSettingsCommand({}));
  const { ConcurrentExecutions: quota = 0, UnreservedConcurrentExecutions: free = quota } = AccountLimit ?? {};
  const raise = 'Ask for 1,000 concurrent executions in Service Quotas.';
  const findings = [
    quota >= USUAL_CONCURRENCY
      ? fine('lambda-concurrency', `${quota} functions may run at once.`)
      : trouble(
          'lambda-concurrency',
          `Only ${quota} functions may run at once, so a rush can starve the captures.`,
          raise,
        ),
  ];
  if (quota < USUAL_CONCURRENCY) {
    const found = 'An account with a reduced quota may also have little memory, which no API shows.';
    findings.push(
      note(
        'lambda-memory',
        found,
        'If the deployment fails on MemorySize, set memoryCeilingMb to the number in its error.',
      ),
    );
  }
  if (reserving > 0 && free - reserving < Math.min(UNRESERVED_MIN, quota)) {
    const found = `Reserving ${reserving} of the ${free} that are free would leave too few, and the deployment would fail.`;
    findings.push(trouble('lambda-reservations', found, 'Reserve less, or ask for a higher quota.'));
  }
  return findings;
}

async function checkSending(ses: SESv2Client, mailPerSecond: number): Promise<Finding[]> {
  const account = await ses.send(new GetAccountCommand({}));
  const { MaxSendRate: rate = 0, Max24HourSend: perDay = 0 } = account.SendQuota ?? {};
  const { EnforcementStatus: standing = 'HEALTHY', SendingEnabled: isEnabled } = account;
  return [
    account.ProductionAccessEnabled
      ? fine('ses-access', `SES takes ${perDay} mails a day.`)
      : trouble(
          'ses-access',
          "The account is in SES's sandbox, which mails only verified addresses.",
          'Ask for production access in this Region.',
        ),
    standing === 'HEALTHY' && isEnabled
      ? fine('ses-standing', 'The account is in good standing.')
      : trouble(
          'ses-standing',
          isEnabled ? 'SES has the account under review.' : 'Sending is paused.',
          "Answer SES's support case, or enable sending. See Mail reputation in docs/running/operations.md.",
        ),
    rate >= mailPerSecond
      ? fine('ses-rate', `SES takes ${rate} a second.`)
      : trouble(
          'ses-rate',
          `SES takes ${rate} a second, and Dues would send ${mailPerSecond}.`,
          `Set mailPerSecond to ${Math.max(1, Math.floor(rate))}.`,
        ),
  ];
}

/** SES may know the sender by its address, its domain or a domain above that. */
async function checkSender(ses: SESv2Client, sender: string): Promise<Finding> {
  const labels = (sender.split('@')[1] ?? '').split('.');
  const verified: GetEmailIdentityResponse[] = [];
  for (const EmailIdentity of [sender, ...labels.slice(0, -1).map((_, i) => labels.slice(i).join('.'))]) {
    const identity = await ses.send(new GetEmailIdentityCommand({ EmailIdentity })).catch((error: Error) => {
      if (error.name !== 'NotFoundException') throw error;
    });
    if (identity?.VerifiedForSendingStatus) verified.push(identity);
  }
  const mend = "Verify the sender's domain in this Region, and publish its DKIM records. See docs/running/deploy.md.";
  if (verified.length === 0) return trouble('ses-sender', `SES has not verified ${sender}.`, mend);
  return verified.some(({ DkimAttributes: dkim }) => dkim?.Status === 'SUCCESS' && dkim.SigningEnabled)
    ? fine('ses-sender', `${sender} is verified, and its mail is signed.`)
    : trouble('ses-sender', `Mail from ${sender} is not signed with DKIM, so it may be taken for spam.`, mend);
}

async function checkSes({ connection, mailSender, mailPerSecond }: Wanted): Promise<Finding[]> {
  if (mailSender === undefined)
    return [note('ses', 'SES was not checked.', 'If Dues is to mail payers, pass --mail-sender.')];
  const ses = new SESv2Client(connection);
  return [...(await checkSending(ses, mailPerSecond)), await checkSender(ses, mailSender)];
}

export async function checkAccount(wanted: Wanted): Promise<Finding[]> {
  return [
    ...(await orTrouble('lambda', 'Use AWS credentials that allow lambda:GetAccountSettings.', checkLambda(wanted))),
    ...(await orTrouble(
      'ses',
      'Use AWS credentials that allow ses:GetAccount and ses:GetEmailIdentity.',
      checkSes(wanted),
    )),
  ];
}
