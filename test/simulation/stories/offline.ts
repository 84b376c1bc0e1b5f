// Cheques pay parts of plans and bounce, and payers dispute charges, under faults and beside the nightly run.
// A part payment changes an amount, so this story knows a plan's charges by its card and not by their tags.
import { addDays, dateIn } from '#lib/base/core/calendar.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { DAY, HOUR, MINUTE } from '#lib/base/core/time.js';
import { journalAgrees } from '../checks/books.js';
import { type Ending, ledgerOf, readEnding } from '../checks/ending.js';
import { booksAgree, captured } from '../checks/money.js';
import { mirrorsEqualSchedules, plansMoveOn } from '../checks/plans.js';
import { calmDown } from '../simulate.js';
import { World } from '../world/world.js';
import { Club } from './club.js';
import { PlanActors } from './plan-actors.js';
import { several } from './several.js';

const DAYS = 4;
const DISPUTED_CENTS = 500;

class Family extends PlanActors {
  total: number;
  /** With the time at which Dues confirmed each. */
  readonly cheques = [];
  readonly chargebacks = [];

  async open() {
    const { random, scheduler } = this.world;
    const dueOn = (days: number) => addDays(dateIn('America/Toronto', scheduler.now), days);
    const instalments = [1, 2, random.int(2, DAYS)].map((days) => ({ ...this.newInstalment(), dueOn: dueOn(days) }));
    const body = { customer: this.customer, instalments, paymentMethodId: await this.saveCard() };
    this.plan = (await this.club.call('POST', '/plans', body)).body;
    this.path = `/plans/${this.plan.id}`;
    this.total = sumAmounts(instalments);
  }

  async payPart() {
    const cheque = {
      amount: this.world.random.int(100, Math.floor(this.total / 2)),
      note: `No. ${this.cheques.length}`,
    };
    const known = this.cheques[this.cheques.push({ ...cheque, sentAt: this.world.scheduler.now }) - 1];
    const { status, at } = await this.club.call('POST', `${this.path}/offline-payments`, cheque);
    if (status === 200 || status === 201) known.at = at;
  }

  async bounce() {
    const payment = this.plan.offlinePayments.find(({ reversedOn }) => !reversedOn);
    if (payment === undefined) return this.payPart();
    const cheque = this.cheques.find(({ note }) => note === payment.note);
    cheque.bouncedAt ??= this.world.scheduler.now;
    const { status } = await this.club.call('POST', `${this.path}/offline-payments/${payment.id}/reverse`);
    cheque.hasBounced ||= status === 200;
  }

  async dispute() {
    const { club, world } = this;
    const { paymentId } = this.instalment('paid');
    if (!paymentId) return;
    const path = `/payments/${paymentId}`;
    const { status, at, body } = await club.call('POST', `${path}/disputes`, { amount: DISPUTED_CENTS });
    this.chargebacks.push({ paymentId, at: status === 201 ? at : Infinity });
    if (status !== 201) return;
    if (world.random.chance(0.5)) return club.call('POST', `${path}/refunds`, {});
    await club.call('POST', `${path}/disputes/${body.id}/resolve`, { outcome: world.random.pick(['won', 'lost']) });
  }

  async scene() {
    const { random, scheduler, faults } = this.world;
    await scheduler.sleep(Math.max(0, this.waitMs()));
    await this.call('GET', '');
    faults.mayStartOutage();
    const act = () => this[random.weighted({ payPart: 3, bounce: 3, dispute: 1.5 })]();
    await several(this.club, random.pick([1, 1, 2]), random.pick([100, MINUTE, HOUR]), act);
  }

  charges() {
    const { club, card } = this;
    const { sportspay, spreedly } = club.world.gateways;
    const tries = [...sportspay.cardTries(club.terminalId), ...spreedly.cardTries(club.environmentKey)];
    return tries.filter(({ last4, status }) => status === 'captured' && last4 === card.slice(-4));
  }
}

/** Says whether its charges could be judged, which they cannot once a person has been asked about them. */
function checkFamily({ club, plans, payments, reviews, ledger, fail }: Ending, family: Family, releasedAt: number) {
  const { cheques, chargebacks, total } = family;
  const { id, card, offlinePayments } = plans.find((plan) => plan.id === family.plan.id);
  const own = payments.filter(({ planId }) => planId === id);
  for (const { note, at, hasBounced } of cheques) {
    const listed = offlinePayments.filter((payment) => payment.note === note);
    if (listed.length > 1 || (at && listed.length === 0) || (hasBounced && !listed[0].reversedOn))
      fail('broken word', `${id} shows its cheque ${note} as ${JSON.stringify(listed)}`);
  }
  for (const { amount, refunds, disputes, id: paymentId } of own) {
    const given = captured(ledger, 'refund').filter((line) => refunds.some((one) => one.reference === line.reference));
    // A chargeback can still come after a refund, so only the refunds that followed one are capped by it.
    const before = disputes.filter((one) => one.status !== 'won' && refunds[0]?.createdAt > one.createdAt);
    if (given.length === 1 && sumAmounts([...given, ...before]) > amount)
      fail('over-refund', `${paymentId} was refunded beside its chargeback`);
  }
  if (reviews.some(({ objectId }) => objectId === id || own.some((payment) => payment.id === objectId))) return false;

  const charges = family.charges();
  const paid = sumAmounts([...charges, ...offlinePayments.filter(({ reversedOn }) => !reversedOn)]);
  // A schedule that had to be replaced while its card was stopped has lost that card, and its payer is asked for one.
  if (paid > total || (paid < total && card !== null))
    fail(paid > total ? 'double charge' : 'stuck', `${id} was for ${total}, and its family paid ${paid}`);
  const mail = club.mail().filter(({ to }) => to === family.customer.email);
  // Another cheque can take the place of a bounced one before its mail leaves, as when an amount was mistyped.
  const isGoneBy = ({ bouncedAt }, by: number) =>
    mail.some(({ at, text }) => at > bouncedAt && at <= by && text.includes('is owed again')) ||
    (bouncedAt < by && cheques.some(({ sentAt }) => sentAt > bouncedAt - MINUTE && sentAt < by));
  for (const { at, reference } of charges) {
    const believed = cheques.filter((cheque) => cheque.at < at && !isGoneBy(cheque, at));
    if (sumAmounts([...charges.filter((one) => one.at <= at), ...believed]) > total)
      fail('surprise', `${reference} took what its payer believed a cheque had paid`);
    if (at < releasedAt && chargebacks.some((one) => one.at + MINUTE < at))
      fail('surprise', `${reference} was charged to a disputed card`);
  }
  return true;
}

async function play(world: World) {
  const { random, scheduler, faults } = world;
  const club = new Club(world);
  await club.open();
  const families = ['spreedly', 'sportspay'].map((provider) =>
    Object.assign(new Family(club, provider, DAYS), { provider }),
  );
  for (const family of families) await family.open();
  faults.isOn = true;
  const scenes = families.flatMap((family) => Array.from({ length: random.int(3, 6) }, () => family.scene()));
  await Promise.all([scheduler.sleep((DAYS + 1) * DAY), ...scenes]);
  await faults.stop();
  await scheduler.sleep(HOUR);
  const releasedAt = scheduler.now;
  for (const { chargebacks, path } of families) {
    for (const { paymentId } of chargebacks) await club.call('POST', `/payments/${paymentId}/release-card`);
    await club.call('POST', `${path}/resume`);
  }
  await scheduler.sleep((Math.max(club.noticeDays, 2) + 1) * DAY);
  await calmDown(world, [club]);

  const ending = await readEnding(club, ledgerOf(club), (check, message) => world.fail(check, message));
  for (const { status, type, summary } of ending.reviews) world.trace?.('review', `${status} ${type}: ${summary}`);
  for (const check of [booksAgree, mirrorsEqualSchedules, plansMoveOn]) check(ending);
  journalAgrees(ending);
  const cheques = ending.plans.flatMap(({ offlinePayments }) => offlinePayments);
  return {
    plansJudged: families.filter((family) => checkFamily(ending, family, releasedAt)).length,
    cheques: cheques.length,
    reversals: cheques.filter(({ reversedOn }) => reversedOn).length,
    chargebacks: ending.payments.flatMap(({ disputes }) => disputes).length,
  };
}

export async function simulateOffline(seed: number, print?: (line: string) => void) {
  const world = new World(seed, print);
  const figures = await world.scheduler.run(play(world));
  return { seed, violations: world.violations, figures: { ...figures, faults: world.faults.counts } };
}
