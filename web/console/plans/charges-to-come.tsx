import type { JSX } from 'preact';
import type { Instalment, Plan } from '#lib/client/api.js';
import { cardName, day, money } from '../format.js';
import { Notice } from '../ui/layout.js';
import { t } from '../words.js';

/** For a dialog that restarts a plan, by resuming it or by settling the declined instalment that held it back. */
export function ChargesToCome({ plan, settling }: { plan: Plan; settling?: Instalment }): JSX.Element | null {
  const waiting = plan.instalments.filter(({ id, overdue }) => overdue && id !== settling?.id);
  const restarts = settling === undefined || (settling.status === 'declined' && plan.status === 'past_due');
  if (!restarts || waiting.length === 0 || plan.card === null || plan.cardProblem !== null) return null;
  return (
    <Notice tone="warn">
      {t(
        `The payer is then told, and these overdue instalments are charged to ${cardName(plan.card)}, one after another:`,
        `Le payeur sera avisé, puis ces versements en retard seront portés à ${cardName(plan.card)}, l’un après l’autre :`,
      )}
      <ul>
        {waiting.map(({ id, amount, dueOn }) => (
          <li key={id}>{`${money(amount, plan.currency)} · ${t('due', 'dû le')} ${day(dueOn)}`}</li>
        ))}
      </ul>
    </Notice>
  );
}
