import { earliest } from '#lib/base/core/time.js';
import { byCreation, type Kind, timeOrder } from '#lib/base/records/kind.js';
import { toFormat2 } from './migrations.js';
import { sharingDueAt } from './sharing/due.js';
import { type Plan, planStateSchema, statusOf } from './state.js';
import { planSchema, planSnapshot } from './view.js';

const EVENTS = {
  'plan.created': 'A plan was created, or a schedule adopted.',
  'plan.activated': 'The plan has a card and nothing is past due.',
  'plan.needs_card': 'The plan has no card that may be charged. `cardProblem` says what became of its last one.',
  'plan.past_due': 'The plan has a declined instalment.',
  'plan.paused': 'Nothing is charged until the plan is resumed.',
  'plan.resumed': 'The plan is no longer paused.',
  'plan.canceled': 'The plan has ended, and its unpaid instalments are removed.',
  'plan.completed': 'Nothing is left to pay.',
  'plan.card_changed': 'The plan has a new card.',
  'plan.change_pending': 'The gateway has not confirmed a change yet. Dues goes on trying.',
  'plan.change_failed':
    'A pending change did not go through. `detail.code` says why, and `detail.balance` what is still owed.',
  'plan.updated': 'Something changed that has no event of its own, such as the next step.',
  'plan.notice':
    'The payer is being told something: `detail.notice` says what. With no mail sender, `detail.url` is their link.',
  'instalment.added': 'The plan has another instalment. `detail.instalmentId` names it, as in all instalment events.',
  'instalment.updated': 'Its date or amount changed, or it is owed again.',
  'instalment.processing':
    'Dues is charging it through Spreedly, or it was approved on a hosted page and may yet be reversed.',
  'instalment.overdue': 'Its date has passed, and it is not paid.',
  'instalment.paid': 'It was charged. `detail.recovered` is true if it had been declined before.',
  'instalment.declined': 'A charge of it was declined.',
  'instalment.paid_offline': 'It was paid some other way, and will not be charged.',
  'instalment.removed': 'It was removed, written off or skipped.',
  'instalment.refunded': 'Its payment was refunded by `detail.amount`. It is not owed again.',
  'plan.offline_payment_reversed': 'An offline payment was undone. `detail.offlinePaymentId` names it.',
  'plan.discounted': '`detail.amount` was taken off what is unpaid. The last of `discounts` has the reason.',
  'plan.withdrawing': 'Someone asked to cancel the plan, and give back what was paid beyond `withdrawal.keep`.',
  'plan.withdrawn':
    'The withdrawal has ended. `withdrawal` says what went back, and what the club must return by hand.',
  'plan.erased': "The customer's personal details were erased. Erase your own copies too.",
};
export type PlanEvent = keyof typeof EVENTS;

export const planKind: Kind<Plan, PlanEvent> = {
  name: 'plan',
  schema: planStateSchema,
  migrations: [toFormat2],
  punctual: true,
  timeline: true,
  dueAt: (plan) => earliest(plan.workAt, plan.lateAt, plan.followUp.at, plan.withdrawal?.dueAt, sharingDueAt(plan)),
  listOrder: byCreation,
  program: ({ program }) => program,
  group: (plan) => ({ name: statusOf(plan), order: timeOrder(plan.endedAt ?? plan.createdAt, plan.id) }),
  published: { schema: planSchema, view: planSnapshot, events: EVENTS },
};
