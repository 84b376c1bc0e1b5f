// What a running deployment does, seen through its API.
import pMap from 'p-map';
import type { Diagnosis, DuesClient, Probe } from '#lib/client/index.js';
import type { Io } from '../io.js';
import { type Finding, fine, note, orTrouble, trouble } from './finding.js';

/** The sweep comes each minute, at any second of it. */
const PATIENCE_MS = 150_000;
const POLL_MS = 2_000;
const MERCHANTS_AT_ONCE = 4;

const mappingOf = (queue: string): string =>
  `Check that the ${queue} queue's event source mapping is enabled, and read its function's log and throttles.`;

const MENDS: Record<string, string> = {
  sweep: "Enable the stack's rate(1 minute) schedule, and read the log of sweeper.",
  log: mappingOf('events'),
  bus: "Read the logs of publisher and follower, and check the account's PutEvents quota.",
  notifications: `Check that the deployment's domain leads to its API. ${mappingOf('notifications')}`,
};

/** These two cannot arrive unless another has. */
const NEEDS: Record<string, string> = { sweep: 'work', bus: 'log' };

async function postNotification(io: Io, dues: DuesClient, merchantId: string, body: string): Promise<void> {
  const { notificationUrl } = await dues.merchant(merchantId).getMerchant();
  const request = { method: 'POST', body, redirect: 'manual', signal: AbortSignal.timeout(10_000) } as const;
  // A failure shows as a probe that never arrives, and the error would quote the secret address.
  await io.fetch(notificationUrl ?? '', request).catch(() => undefined);
}

export async function followProbe(
  io: Io,
  dues: DuesClient,
  first: Probe,
  merchantId: string | undefined,
): Promise<Finding[]> {
  if (merchantId !== undefined) await postNotification(io, dues, merchantId, first.notification);
  const awaited = ({ waiting }: Probe): string[] =>
    waiting.filter((way) => way !== 'notifications' || merchantId !== undefined);
  let probe = first;
  for (let waitedMs = 0; waitedMs < PATIENCE_MS && awaited(probe).length > 0; waitedMs += POLL_MS) {
    await io.sleep(POLL_MS);
    probe = await dues.getProbe(probe.id);
  }
  const blocked = awaited(probe).filter((way) => !probe.waiting.includes(NEEDS[way] ?? ''));
  return [
    fine('table', 'A record was written and read.'),
    ...probe.arrived.map((way) => fine(way, 'The record got through.')),
    ...blocked.map((way) =>
      trouble(
        way,
        `The record had not got through after ${PATIENCE_MS / 1_000} seconds.`,
        MENDS[way] ?? mappingOf(way),
      ),
    ),
  ];
}

export async function checkHold(dues: DuesClient): Promise<Finding[]> {
  const { status } = await dues.getRestore();
  if (status === null || status === 'released') return [];
  return [
    trouble('restore', 'Dues is on hold after a restore, and charges no instalment.', 'Run dues restore status.'),
  ];
}

function accessFinding(
  id: string,
  provider: 'sportspay' | 'spreedly',
  access: NonNullable<Diagnosis['spreedly']>,
): Finding {
  const check = `${id}/${provider}`;
  const update = `dues update-merchant ${id} ${provider === 'sportspay' ? '--password -' : '--access-secret -'}`;
  const otherwise =
    provider === 'sportspay' ? ' Test credentials on the live gateway, and an IP restriction, look the same.' : '';
  return {
    accepted: fine(check, 'The credentials are accepted.'),
    refused: trouble(check, 'The credentials are refused.', `Run ${update}.${otherwise}`),
    unreachable: trouble(
      check,
      'The gateway gave no usable answer.',
      "Check the vendor's status, and with fixedEgress the NAT gateway.",
    ),
    no_such_gateway: trouble(
      check,
      'The environment has no such gateway.',
      `Run dues update-merchant ${id} --gateway-token TOKEN.`,
    ),
  }[access];
}

function notificationFinding(id: string, { lastNotificationAt, missesNotifications }: Diagnosis): Finding {
  const check = `${id}/notifications`;
  const mend = "Give SportsPay the merchant's current notificationUrl.";
  if (missesNotifications)
    return trouble(check, 'The reconciliation finds instalments of which no notification came.', mend);
  return lastNotificationAt === null
    ? note(check, 'None has come from SportsPay yet.', mend)
    : fine(check, `One came from SportsPay at ${lastNotificationAt}.`);
}

async function checkMerchant(dues: DuesClient, id: string, sendsMail: boolean): Promise<Finding[]> {
  const club = dues.merchant(id);
  const [{ contact }, diagnosis] = await Promise.all([club.getMerchant(), club.getDiagnosis()]);
  const { sportspay, spreedly } = diagnosis;
  const findings = [
    ...(sportspay ? [accessFinding(id, 'sportspay', sportspay), notificationFinding(id, diagnosis)] : []),
    ...(spreedly ? [accessFinding(id, 'spreedly', spreedly)] : []),
  ];
  if (findings.length === 0) findings.push(note(id, 'It has no gateway.', `See dues update-merchant --help.`));
  if (sendsMail && contact === null)
    findings.push(
      note(
        `${id}/contact`,
        "Payers' replies do not reach the club.",
        `Run dues update-merchant ${id} --contact-email ADDRESS.`,
      ),
    );
  return findings;
}

export async function checkMerchants(dues: DuesClient, ids: string[], sendsMail: boolean): Promise<Finding[]> {
  const check = (id: string): Promise<Finding[]> =>
    orTrouble(id, 'Read the log of api. A disabled KMS key looks like this.', checkMerchant(dues, id, sendsMail));
  return (await pMap(ids, check, { concurrency: MERCHANTS_AT_ONCE })).flat();
}
