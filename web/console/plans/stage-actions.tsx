import type { JSX } from 'preact';
import type { Plan } from '../types.js';
import { Action } from '../ui/action.js';
import { t, type Words } from '../words.js';
import { ChargesToCome } from './charges-to-come.js';

const STAGES: Record<'pause' | 'resume' | 'cancel', { label: Words; effect: Words; done: Words }> = {
  pause: {
    label: ['Pause plan', 'Suspendre le plan'],
    effect: ['Nothing is charged or chased until you resume it.', 'Rien n’est débité ni relancé avant sa reprise.'],
    done: ['The plan is paused.', 'Le plan est suspendu.'],
  },
  resume: {
    label: ['Resume plan', 'Reprendre le plan'],
    effect: ['The payer is told, and charging goes on.', 'Le payeur est avisé et les débits reprennent.'],
    done: ['The plan is running again.', 'Le plan a repris.'],
  },
  cancel: {
    label: ['Cancel plan', 'Annuler le plan'],
    effect: [
      'Its unpaid instalments are removed, and nothing is refunded. This cannot be undone.',
      'Ses versements impayés sont retirés et rien n’est remboursé. Cette action est irréversible.',
    ],
    done: ['The plan is canceled.', 'Le plan est annulé.'],
  },
};

export function ChangeStage({ plan, verb }: { plan: Plan; verb: keyof typeof STAGES }): JSX.Element {
  const { label, effect, done } = STAGES[verb];
  const name = t(...label);
  return (
    <Action
      label={name}
      title={name}
      submit={name}
      isDangerous={verb === 'cancel'}
      done={t(...done)}
      prepare={() => ({ path: `~/plans/${plan.id}/${verb}` })}
    >
      <p>{t(...effect)}</p>
      {verb === 'resume' && <ChargesToCome plan={plan} />}
    </Action>
  );
}
