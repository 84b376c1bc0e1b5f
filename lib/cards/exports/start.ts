import * as z from 'zod';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { chunks } from '#lib/base/core/chunks.js';
import type { Context } from '#lib/base/core/context.js';
import { text } from '#lib/base/core/fields.js';
import { invalid, wrongState } from '#lib/base/core/problem.js';
import { listAll, readMany } from '#lib/base/records/list.js';
import { load } from '#lib/base/records/store.js';
import { cardsPerFile } from '#lib/gateways/spreedly/templates.js';
import { unsealToken } from '../saved/card-token.js';
import { saveNamedCards } from '../saved/from-payment.js';
import { type PaymentMethod, paymentMethodKind } from '../saved/record.js';
import { cardTokenKind } from '../saved/token-index.js';
import { receiverKind } from './receiver.js';
import { CARDS_MAX, type CardExport, type ExportFile, FILES_MAX } from './record.js';
import { grouped, numberedUrl } from './rules.js';
import { sealTokens } from './sealed.js';

export const exportRequestSchema = z.strictObject({
  receiverId: text(100),
  url: text(500)
    .regex(/^sftp:\/\/[^/@\s]+\/.*[^/]$/, 'Must be sftp://host/path/file, with no user or password in it')
    .describe('If several files are needed, each gets a number before its extension.'),
  template: text(10_000).describe(
    "A whole file, in Spreedly's template language. Neither Dues nor Spreedly encrypts it, so put no secret in it.",
  ),
  paymentMethodIds: z
    .array(text(40).regex(/^pm_\w+$/, 'Must be the id of a saved card'))
    .min(1)
    .max(CARDS_MAX)
    .optional()
    .describe("The default is all the merchant's Spreedly cards."),
});
type ExportRequest = z.infer<typeof exportRequestSchema>;

async function allCardIds(ctx: Context, merchantId: string): Promise<string[]> {
  const ids: string[] = [];
  for await (const { paymentMethodIds } of listAll(ctx, cardTokenKind, { merchantId })) {
    if (ids.push(...paymentMethodIds) > CARDS_MAX) {
      throw invalid(
        'paymentMethodIds',
        `This merchant has more than ${CARDS_MAX} cards. Name them, in several exports`,
      );
    }
  }
  return ids;
}

function obstacle(method: PaymentMethod | undefined): string | undefined {
  if (method === undefined) return 'There is no such saved card.';
  if (method.provider !== 'spreedly') return 'It is a SportsPay card.';
  return method.status === 'active' ? undefined : `It is ${method.status}.`;
}

function fileSizeOf(template: string): number {
  const size = cardsPerFile(template);
  if (size === undefined) {
    throw invalid('template', "Must have each card's text between {{#payment_methods}} and {{/payment_methods}}");
  }
  if (size === 0) throw invalid('template', 'Even one card could make a file of more than 1 MB');
  return size;
}

/** Decides which cards go into which file. */
export async function planExport(
  ctx: Context,
  merchant: Merchant,
  id: string,
  request: ExportRequest,
): Promise<CardExport> {
  const { receiverId, url, template, paymentMethodIds } = request;
  const { id: merchantId, vault } = merchant;
  const size = fileSizeOf(template);
  const { status, hostnames } = (await load(ctx, receiverKind, { merchantId, id: receiverId })).state;
  if (status !== 'active') throw wrongState('This receiver was deleted. Create another.');
  if (hostnames.length > 0 && !hostnames.some((host) => url.startsWith(`${host}/`) || url.startsWith(`${host}:`))) {
    throw invalid('url', `Must be on one of the receiver's hosts: ${hostnames.join(', ')}`);
  }

  const ids = [...new Set(paymentMethodIds ?? (await allCardIds(ctx, merchantId)))];
  const methods = new Map(
    (await readMany(ctx, paymentMethodKind, merchantId, ids)).map((method) => [method.id, method]),
  );
  const missing = ids.filter((cardId) => !methods.has(cardId));
  for (const { state } of await saveNamedCards(ctx, merchantId, missing)) methods.set(state.id, state);
  const reasons = ids.map((cardId): [string, string | undefined] => [cardId, obstacle(methods.get(cardId))]);
  const excluded = grouped(reasons.filter((entry): entry is [string, string] => entry[1] !== undefined));
  const batches = chunks(
    reasons.flatMap(([cardId, reason]) => (reason ? [] : cardId)),
    size,
  );
  if (batches.length === 0) {
    const why = excluded.map(({ reason, ids: { length } }) => `${reason} (${length})`).join(' ');
    throw invalid('paymentMethodIds', `There is no card to export. ${why}`.trim(), 'nothing_to_export');
  }
  if (batches.length > FILES_MAX) {
    throw invalid('paymentMethodIds', `With this template, one export takes at most ${size * FILES_MAX} cards`);
  }

  const createdAt = ctx.now();
  const tokenOf = (cardId: string): string => unsealToken(vault, methods.get(cardId)?.storedCard.sealedToken ?? '');
  const files = batches.map(
    (batch, i): ExportFile => ({
      url: batches.length === 1 ? url : numberedUrl(url, i + 1),
      paymentMethodIds: batch,
      sealedTokens: sealTokens(vault, batch.map(tokenOf)),
      status: 'queued',
      dueAt: createdAt,
      excluded: [],
    }),
  );
  return { merchantId, id, createdAt, receiverId, template, excluded, files };
}
