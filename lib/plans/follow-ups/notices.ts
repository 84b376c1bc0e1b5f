// Which notice is due, and what giving it does to the plan.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { numbered, type Plan } from '../state.js';
import { nextDaytime, timedNotices } from './rules.js';
import type { Notice } from './state.js';

function withoutNotice(before: Plan, notice: Notice): Plan {
  const notices = before.followUp.notices?.filter(({ type }) => type !== notice.type);
  const plan = { ...before, followUp: { ...before.followUp, notices: notices?.length ? notices : undefined } };
  if (notice.type === 'card_expiring') return { ...plan, card: plan.card && { ...plan.card, expiryWarned: true } };
  const instalments = plan.instalments.map((one) =>
    notice.type === 'reminder' && notice.numbers.includes(one.number) ? { ...one, remindedOf: one.dueOn } : one,
  );
  return { ...plan, instalments };
}

/** What a notice has to say may have been overtaken while it waited for the morning. */
function stillTrue(plan: Plan, notice: Notice): Notice | undefined {
  if (notice.type === 'receipt' || notice.type === 'card_expiring') return notice;
  const numbers = notice.numbers.filter((number) => {
    const { status, closing } = numbered(plan, number) ?? {};
    if (notice.type === 'reminder') return status === 'scheduled';
    const isFinalAction = closing && 'reason' in closing && ['skipped', 'plan_canceled'].includes(closing.reason);
    return status === 'declined' || (notice.type === 'final' && isFinalAction);
  });
  return numbers.length === 0 ? undefined : { ...notice, numbers };
}

/** The notice to give now, if any is still true, and the plan once it has been given. */
export function takeDueNotice(plan: Plan, merchant: Merchant, now: number): { notice?: Notice; plan: Plan } {
  const waiting = [...(plan.followUp.notices ?? []), ...timedNotices(plan, merchant, now)];
  const due = nextDaytime(merchant, now) === now && !plan.change ? waiting.find(({ at }) => at <= now) : undefined;
  return due ? { notice: stillTrue(plan, due), plan: withoutNotice(plan, due) } : { plan };
}
