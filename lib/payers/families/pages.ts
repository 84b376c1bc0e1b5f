// As on a plan's page, no GET writes anything.
import { checkToken } from '#lib/accounts/merchants/tokens.js';
import type { Context } from '#lib/base/core/context.js';
import { localeSchema } from '#lib/base/core/fields.js';
import { notFound } from '#lib/base/core/problem.js';
import { checkSize, type Endpoint, endpoint, type HttpReply, type Method, redirect } from '#lib/base/http/message.js';
import { FAMILY_PAGE } from '#lib/plans/follow-ups/link.js';
import { LANGUAGE } from '../pages/club-page.js';
import { readFamily } from './family.js';
import { type FamilyVisit, familyPage } from './family-page.js';
import { keepLanguage } from './language.js';
import { askForLink, expiredPage, NEW_LINK } from './new-link.js';
import { receiptPage, statementPage } from './papers.js';

const FORM_BYTES_MAX = 1_024;

type Serve = (ctx: Context, visit: FamilyVisit, name: string) => Promise<HttpReply>;

function familyEndpoint(method: Method, action: string, serve: Serve): Endpoint {
  return endpoint(
    method,
    `/family/{token}${action}` as '/family/{token}/{name}',
    async (ctx, request, { token, name }) => {
      checkSize(request.body, FORM_BYTES_MAX);
      const check = await checkToken(ctx, FAMILY_PAGE, token);
      if (check.kind === 'invalid') throw notFound('page');
      const { merchant, subject } = check;
      const chosen = localeSchema.safeParse(new URLSearchParams(request.rawQuery).get('lang')).data;
      const setting = { merchant, locale: chosen ?? merchant.locale, home: `/family/${token}` };
      if (check.kind === 'expired') {
        const form = new URLSearchParams(request.body.toString());
        return action === NEW_LINK ? askForLink(ctx, setting, subject, form) : expiredPage(setting);
      }
      const family = await readFamily(ctx, merchant, subject);
      const locale = chosen ?? family.plans[0]?.locale ?? merchant.locale;
      return serve({ ...ctx, actor: 'payer' }, { ...setting, locale, family, expiresAt: check.expiresAt }, name);
    },
  );
}

const toHome = ({ home, locale }: FamilyVisit): HttpReply => redirect(`${home}?lang=${locale}`);

export const familyPages = [
  familyEndpoint('GET', '', (_ctx, visit) => familyPage(visit)),
  familyEndpoint('GET', '/receipts/{name}', (_ctx, visit, number) => receiptPage(visit, number)),
  familyEndpoint('GET', '/statements/{name}', (ctx, visit, year) => statementPage(visit, year, ctx.now())),
  familyEndpoint('POST', NEW_LINK, (_ctx, visit) => Promise.resolve(toHome(visit))),
  familyEndpoint('POST', LANGUAGE, async (ctx, visit) => {
    await keepLanguage(ctx, visit.merchant, visit.family.plans, visit.locale);
    return toHome(visit);
  }),
];
