// No GET here writes anything or calls a gateway, because mail scanners open every link.

import { isIP } from 'node:net';
import { parse, serialize } from 'hono/utils/cookie';
import { checkToken } from '#lib/accounts/merchants/tokens.js';
import type { Context } from '#lib/base/core/context.js';
import { emailKey } from '#lib/base/core/email-key.js';
import { localeSchema } from '#lib/base/core/fields.js';
import { notFound, Problem, wrongState } from '#lib/base/core/problem.js';
import { noticeReply } from '#lib/base/http/html.js';
import { checkSize, type Endpoint, endpoint, type HttpReply, type Method, redirect } from '#lib/base/http/message.js';
import { load } from '#lib/base/records/store.js';
import { type Checkout, checkoutKind } from '#lib/checkouts/record.js';
import { cardStopOf, isErased } from '#lib/plans/charging-rule.js';
import { familyLink, PAYER_PAGE, readPlanToken } from '#lib/plans/follow-ups/link.js';
import { asOf } from '#lib/plans/overdue.js';
import { planKind } from '#lib/plans/record.js';
import { type Instalment, isOpen } from '#lib/plans/state.js';
import { readFamily } from '../families/family.js';
import { keepLanguage } from '../families/language.js';
import { askForLink, expiredPage, NEW_LINK } from '../families/new-link.js';
import { familyPages } from '../families/pages.js';
import { countAction, openCardPage, othersOf, payOffShown, returnPathOf } from './actions.js';
import { CARD_FORM, cardFormPage, cardFormPath, submitCardForm } from './card-form.js';
import { LANGUAGE } from './club-page.js';
import { CONFIRM_CARD, confirmCardPage, reportCardStep, toCardConfirmation } from './confirm-card.js';
import { leaveWith } from './confirm-page.js';
import { CONFIRM, confirmPage, reportStep } from './confirm-payment.js';
import { shownOf } from './payable.js';
import { pathOf, payOffPage, planPage, type Visit } from './plan-page.js';
import { type Note, PAGE_TEXTS } from './texts.js';

const COOKIE = 'dues_plan';
const COOKIE_SECONDS = 3 * 3_600;
const FORM_BYTES_MAX = 1_024;
/** With room for the description of a browser. */
const REPORT_BYTES_MAX = 8_192;

/** `fields` holds the query of a GET, and the form of a POST. */
type Serve = (ctx: Context, visit: Visit, fields: URLSearchParams, accept?: string) => Promise<HttpReply>;

function linkEndpoint(method: Method, action: string, serve: Serve, bytesMax = FORM_BYTES_MAX): Endpoint {
  return endpoint(method, `/plan/{token}${action}` as '/plan/{token}', async (ctx, request, { token }) => {
    checkSize(request.body, bytesMax);
    const check = await checkToken(ctx, PAYER_PAGE, token);
    if (check.kind === 'invalid') throw notFound('page');
    const { merchant } = check;
    const query = new URLSearchParams(request.rawQuery);
    const chosen = localeSchema.safeParse(query.get('lang')).data;
    const fields = method === 'GET' ? query : new URLSearchParams(request.body.toString());
    const { id, linkGeneration, fromFamily } = readPlanToken(check.subject);
    const { state: plan } = await load(ctx, planKind, { merchantId: merchant.id, id });
    const locale = chosen ?? plan.locale;
    if (check.kind === 'expired' || linkGeneration !== (plan.linkGeneration ?? 0)) {
      const setting = { merchant, locale, home: `/plan/${token}` };
      return action === NEW_LINK ? askForLink(ctx, setting, id, fields) : expiredPage(setting);
    }
    const ip = isIP(request.sourceIp) === 0 ? undefined : request.sourceIp;
    const family = fromFamily && !isErased(plan) ? emailKey(plan.customer.email) : undefined;
    const familyUrl = family && familyLink(ctx, merchant, family, check.expiresAt).url;
    const shares = action !== '' && (query.has('share') || fields.has('share'));
    return serve(
      { ...ctx, actor: 'payer' },
      { merchant, plan: asOf(plan, merchant, ctx.now()), token, locale, ip, familyUrl, shares },
      fields,
      request.headers.accept,
    );
  });
}

const withNote = (visit: Pick<Visit, 'token' | 'locale'>, note: Note): HttpReply =>
  redirect(`${pathOf(visit)}&note=${note}`);

function noteOfRefusal(error: unknown): Note {
  if (!(error instanceof Problem)) throw error;
  if (error.code === 'too_many_tries') return 'too_many';
  if (['card_not_retryable', 'card_missing', 'too_many_declines'].includes(error.code)) return 'other_card';
  return error.status === 409 || error.status === 404 ? 'changed' : 'later';
}

function counted(serve: Serve): Serve {
  return async (ctx, visit, form) => {
    try {
      await countAction(ctx, visit.plan);
      return await serve(ctx, visit, form);
    } catch (error) {
      const note = noteOfRefusal(error);
      return note === 'too_many' ? planPage({ ...visit, shares: false }, [], note, 429) : withNote(visit, note);
    }
  };
}

const action = (path: string, serve: Serve): Endpoint => linkEndpoint('POST', path, counted(serve));

/** On a Spreedly plan it only leads to the card form, whose submission is what counts. */
function cardAction(path: string, serve: Serve): Endpoint {
  return linkEndpoint('POST', path, async (ctx, visit, form) =>
    visit.plan.provider === 'spreedly' ? redirect(cardFormPath(visit, form)) : counted(serve)(ctx, visit, form),
  );
}

async function toCardPage(ctx: Context, visit: Visit, paying: Instalment[] | undefined): Promise<HttpReply> {
  if (paying === undefined) throw wrongState('The amount has changed.');
  const cookie = serialize(COOKIE, visit.token, {
    path: returnPathOf(visit.plan),
    maxAge: COOKIE_SECONDS,
    httpOnly: true,
    sameSite: 'Lax',
    secure: ctx.config.publicUrl.startsWith('https:'),
  });
  return redirect(await openCardPage(ctx, visit, paying), [cookie]);
}

function noteOf({ status, instalmentId }: Checkout): Note {
  if (status === 'complete') return instalmentId === undefined ? 'card_saved' : 'paid';
  return status === 'confirming' || status === 'declined' ? status : 'not_finished';
}

const isNote = (text: string): text is Note => Object.hasOwn(PAGE_TEXTS.en.notes, text);

export const payerPages = [
  ...familyPages,
  linkEndpoint('POST', NEW_LINK, (_ctx, visit) => Promise.resolve(redirect(pathOf(visit)))),
  linkEndpoint('POST', LANGUAGE, async (ctx, visit) => {
    const { merchant, plan, locale } = visit;
    const { plans } = await readFamily(ctx, merchant, emailKey(plan.customer.email), false);
    await keepLanguage(ctx, merchant, [plan, ...plans.filter(({ id }) => id !== plan.id)], locale);
    return redirect(pathOf(visit));
  }),
  linkEndpoint('GET', '', async (ctx, visit, query, accept) => {
    const note = query.get('note') ?? '';
    // Only the browser that pressed a button comes with this note, so another that opens the link starts nothing.
    const confirming = note === 'confirming' ? await confirmPage(ctx, visit, accept) : undefined;
    // The page itself says when a charge is under way. After the back button, this note would outlast its payment.
    const isStale = note === 'confirming' && visit.plan.provider === 'spreedly';
    return confirming ?? planPage(visit, await othersOf(ctx, visit), isNote(note) && !isStale ? note : undefined);
  }),
  linkEndpoint('POST', CONFIRM, reportStep, REPORT_BYTES_MAX),
  linkEndpoint('GET', CONFIRM_CARD, confirmCardPage),
  linkEndpoint(
    'POST',
    CONFIRM_CARD,
    (ctx, visit, form) => reportCardStep(ctx, visit, form).catch((error) => leaveWith(visit, noteOfRefusal(error))),
    REPORT_BYTES_MAX,
  ),
  linkEndpoint('GET', '/pay-off', async (ctx, visit) =>
    !cardStopOf(visit.plan) && visit.plan.instalments.some(isOpen)
      ? payOffPage(visit, ctx.randomBytes(12).toString('hex'))
      : redirect(pathOf(visit)),
  ),
  cardAction('/pay', (ctx, visit, form) => toCardPage(ctx, visit, shownOf(visit.plan, form))),
  cardAction('/card', (ctx, visit) => toCardPage(ctx, visit, [])),
  linkEndpoint('GET', CARD_FORM, cardFormPage),
  action(
    CARD_FORM,
    async (ctx, visit, form) =>
      toCardConfirmation(ctx, visit, form) ?? withNote(visit, await submitCardForm(ctx, visit, form)),
  ),
  action('/pay-off', async (ctx, visit, form) =>
    withNote(visit, await payOffShown(ctx, visit, Number(form.get('amount')), form.get('key') ?? '')),
  ),
  endpoint('GET', '/plan/back/{merchantId}/{planId}', async (ctx, request, { merchantId, planId }) => {
    const id = new URLSearchParams(request.rawQuery).get('checkoutId')?.slice(0, 100) ?? '';
    const { state: checkout } = await load(ctx, checkoutKind, { merchantId, id });
    if (checkout.planId !== planId) throw notFound('checkout');
    const { locale } = checkout;
    const token = parse(request.cookies.join('; '))[COOKIE] ?? '';
    if (/^[\w.~-]+$/.test(token)) return withNote({ token, locale }, noteOf(checkout));
    const { title, notes, reopen } = PAGE_TEXTS[locale];
    return noticeReply({ locale, title, text: `${notes[noteOf(checkout)]} ${reopen}` });
  }),
];
