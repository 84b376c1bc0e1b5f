// Plans run under faults. The table is backed up at some write, and put back days later, while the gateways go on.
import { addDays, dateIn } from '#lib/base/core/calendar.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { DAY, HOUR, MINUTE } from '#lib/base/core/time.js';
import { ledgerOf } from '../checks/ending.js';
import { readBooks } from '../checks/read-books.js';
import { config, ROOT_KEY } from '../world/ports.js';
import { World } from '../world/world.js';
import { Club, tagOf } from './club.js';
import { PlanActors } from './plan-actors.js';

const DAYS = 4;

const charges = (club: Club) => ledgerOf(club).filter(({ kind, status }) => kind === 'charge' && status === 'captured');

async function operate(world: World, method: string, path: string, body?: object) {
  const headers = { authorization: `Bearer ${ROOT_KEY}` };
  const reply = await world.http(method, `${config.publicUrl}/v1/restore${path}`, headers, JSON.stringify(body) ?? '');
  return JSON.parse(reply?.body ?? '{}');
}

async function openPlans(club: Club) {
  const { random, scheduler } = club.world;
  const plans = [];
  for (const provider of ['spreedly', 'spreedly', 'sportspay']) {
    const actors = Object.assign(new PlanActors(club, `plan-${plans.length}`, DAYS), { provider });
    const dueOn = () => addDays(dateIn('America/Toronto', scheduler.now), random.int(1, DAYS));
    const instalments = Array.from({ length: random.int(1, 3) }, () => ({ ...actors.newInstalment(), dueOn: dueOn() }));
    const body = { customer: actors.customer, instalments, paymentMethodId: await actors.saveCard() };
    const { id } = (await club.call('POST', '/plans', body)).body;
    plans.push({ id, provider, tags: instalments.map(({ amount }) => tagOf(amount)) });
  }
  return plans;
}

/** Counting the plans' and payments' writes puts many backups in the middle of a charge. */
function backUpSoon({ table, random }: World) {
  const backup = { items: table.scan() };
  const put = table.put.bind(table);
  let writes = random.int(0, 20);
  table.put = async (item, expectedVersion) => {
    const written = await put(item, expectedVersion);
    if (/^(plan|payment)#/.test(item.pk) && (writes -= 1) === 0) backup.items = table.scan();
    return written;
  };
  return backup;
}

function checkEventIds(world: World) {
  const seen = new Map();
  for (const { id, type, createdAt, data } of world.heard.bus.map((body) => JSON.parse(body))) {
    const facts = JSON.stringify([type, createdAt, data]);
    if ((seen.get(id) ?? facts) !== facts) world.fail('event log', `${id} was given to two events`);
    seen.set(id, facts);
  }
}

async function checkJournal(club: Club) {
  const { entries, programs } = await readBooks(club);
  const income = -sumAmounts(entries.flatMap(({ lines }) => lines).filter(({ account }) => account === 'income'));
  const [taken, reported] = [sumAmounts(charges(club)), programs[0]?.collected ?? 0];
  if (income !== taken || reported !== taken)
    club.world.fail('books', `The journal has ${income} and the report ${reported}, and the gateways took ${taken}`);
}

async function play(world: World) {
  const { random, scheduler, faults } = world;
  const club = new Club(world);
  await club.open();
  const plans = await openPlans(club);
  const chargesOf = ({ tags }) => charges(club).filter(({ amount }) => tags.includes(tagOf(amount)));
  const backup = backUpSoon(world);
  await scheduler.sleep(random.int(HOUR, (DAYS - 1) * DAY));
  const canceled = random.pick(plans);
  await club.call('POST', `/plans/${canceled.id}/cancel`);
  await scheduler.sleep(random.int(HOUR, DAY));
  await world.restore(backup.items);

  const own = plans.filter(({ provider }) => provider === 'spreedly');
  const [held, final] = [own.flatMap(chargesOf).length, chargesOf(canceled).length];
  faults.isOn = true;
  await scheduler.sleep(random.span(MINUTE, DAY));
  await faults.stop();
  for (let waits = 0; waits < 48 && (await operate(world, 'GET', '')).status !== 'awaiting_release'; waits += 1)
    await scheduler.sleep(10 * MINUTE);
  if (own.flatMap(chargesOf).length !== held) world.fail('errors', 'A card was charged on hold');
  await club.call('POST', `/plans/${canceled.id}/cancel`);
  const { status } = await operate(world, 'POST', '/release', { confirmOpenItems: true });
  if (status !== 'released') world.fail('stuck', 'Dues could not be released');
  await scheduler.sleep((DAYS + 3) * DAY);

  if (chargesOf(canceled).length !== final) world.fail('errors', `${canceled.id} was charged after it was canceled`);
  for (const plan of plans) {
    const [taken, { paid }] = [chargesOf(plan), await club.must('GET', `/plans/${plan.id}`)];
    const tags = new Set(taken.map(({ amount }) => tagOf(amount)));
    if (tags.size < taken.length) world.fail('errors', `An instalment of ${plan.id} was charged twice`);
    if (plan !== canceled && tags.size < plan.tags.length) world.fail('stuck', `${plan.id} was not charged in full`);
    const total = taken.reduce((sum, { amount }) => sum + amount, 0);
    if (paid !== total) world.fail('errors', `${plan.id} shows ${paid} paid, and the gateway took ${total}`);
  }
  await checkJournal(club);
  checkEventIds(world);
  return held;
}

export async function simulateRestore(seed: number, print?: (line: string) => void) {
  const world = new World(seed, print);
  const chargedBefore = await world.scheduler.run(play(world));
  return { seed, violations: world.violations, figures: { chargedBefore, faults: world.faults.counts } };
}
