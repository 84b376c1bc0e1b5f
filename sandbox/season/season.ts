// The first 39 days of a club's season. Each night's reconciliation takes real time to play, so it is no longer.

import * as z from 'zod';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { dateIn } from '#lib/base/core/calendar.js';
import { invalid, wrongState } from '#lib/base/core/problem.js';
import { instant } from '#lib/base/core/time.js';
import type { Endpoint } from '#lib/base/http/message.js';
import { createClient } from '#lib/client/index.js';
import { control } from '../control.js';
import type { Controls } from '../routes.js';
import { SampleClub } from './club.js';
import { ON_PLANS, PAYING_AT_ONCE } from './families.js';
import { setLetterhead } from './letterhead.js';
import { doTheRounds, namePlayers } from './treasurer.js';

const PROGRAMMES = [
  { description: 'U13 competitive season', total: 216_000, count: 8 },
  { description: 'U11 development season', total: 129_000, count: 6 },
  { description: 'U15 academy season', total: 306_000, count: 9 },
  { description: 'U9 house league', total: 74_000, count: 5 },
] as const;

/** Instalments fall due on three days of each month, which keeps the number of nights with work small. */
const FIRST_DUE_DAYS = [1, 3, 5] as const;

async function register(club: SampleClub): Promise<void> {
  for (const name of [...ON_PLANS, ...PAYING_AT_ONCE]) club.bankSays(name, 'approve');
  await club.goToDay(0);
  await Promise.all(
    ON_PLANS.map((name, i) =>
      club.enrol(name, {
        ...(PROGRAMMES[i % PROGRAMMES.length] ?? PROGRAMMES[0]),
        firstDay: FIRST_DUE_DAYS[i % 3] ?? 1,
        hasCard: true,
      }),
    ),
  );
  await club.pay('Olivia Sampleton', 'U11 development season, paid in full', 122_500);
  await club.pay('Émile Témoin', 'U9 house league, paid in full', 70_000);
}

async function firstMonth(club: SampleClub): Promise<void> {
  const shortOfFunds = ['Priya Demo', 'Mei Specimen', 'Chloé Échantillon'] as const;
  for (const name of shortOfFunds) club.bankSays(name, 'no_funds');
  await club.goToDay(6);
  await club.recordCheque('Chloé Échantillon', 0, 'Cheque 0412');
  for (const name of shortOfFunds) club.bankSays(name, 'approve');
  const withdrawn = await club.pay('Hana Voorbeeld', 'U9 house league, paid in full', 70_000);
  await club.goToDay(13);
  await club.pay('Jack Standin', 'Goalkeeper clinic', 18_000);
  await club.pay('Inês Amostra', 'U13 competitive season, paid in full', 205_000);
  await club.goToDay(20);
  await club.refund(withdrawn, 52_500, 'Moved away after two weeks');
  await club.pay('Amélie Exemple', 'Team kit', 14_550);
}

async function secondMonth(club: SampleClub): Promise<void> {
  await club.goToDay(26);
  club.bankSays('Noah Sample', 'no_funds');
  club.bankSays('Sofia Muestra', 'no_funds');
  club.bankSays('François Modèle', 'expired');
  await club.pay('Arjun Demoson', 'Tournament entry', 32_500);
  await club.goToDay(36);
  club.chargeInPortal(4_500);
  await club.enrol('Maëlle Essai', { ...PROGRAMMES[3], firstDay: 50, hasCard: false });
  club.bankSays('Owen Trialby', 'no_funds');
  await club.pay('Owen Trialby', 'Skills camp', 27_500);
  await club.goToDay(37);
  await club.pay('Freya Exempel', 'Skills camp', 27_500);
  await club.goToDay(38);
  await club.pay('Daniel Proxy', 'Goalkeeper clinic', 18_000);
}

const requestSchema = z.strictObject({ merchantId: z.string(), once: z.boolean().optional() });

export function seasonRoute({ timeline, sportspay }: Controls, apiKey: string): Endpoint {
  let isPlaying = false;
  return control('POST', '/season', requestSchema, async ({ merchantId, once }, ctx) => {
    const { sportspay: terminal, timeZone } = await loadMerchant(ctx, merchantId);
    if (terminal === undefined || !sportspay.origins.includes(ctx.config.sportspayUrls[0] ?? '')) {
      throw invalid('merchantId', 'The sample season needs a merchant on the SportsPay simulator');
    }
    if (isPlaying) throw wrongState('A season is being played. Wait for it to end.');
    isPlaying = true;
    try {
      const club = new SampleClub({
        ctx,
        apiKey,
        merchantId,
        terminalId: terminal.terminalId,
        timeZone,
        timeline,
        sportspay,
      });
      if (once && (await club.knows(ON_PLANS[0]))) return { now: instant(ctx.now()) };
      const dues = createClient({ url: ctx.config.publicUrl, apiKey }).merchant(merchantId);
      await setLetterhead(dues, ctx.config.publicUrl);
      for (const part of [register, firstMonth, secondMonth]) {
        await part(club);
        await namePlayers(dues);
      }
      await doTheRounds(dues, dateIn(timeZone, ctx.now()));
      await timeline.advance(0);
    } finally {
      isPlaying = false;
    }
    return { now: instant(ctx.now()) };
  });
}
