import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { send } from '../api.js';
import { moment } from '../format.js';
import { useGet } from '../loading.js';
import { explain } from '../problems.js';
import { refresh, store } from '../store.js';
import { PageHeading, Panel } from '../ui/layout.js';
import { t, type Words } from '../words.js';
import { Faults } from './faults.js';
import { Mailbox } from './mailbox.js';

const RUN_TIME_MS_MAX = 600_000;
const JUMPS: [seconds: number, Words][] = [
  [3_600, ['+ 1 hour', '+ 1 heure']],
  [86_400, ['+ 1 day', '+ 1 jour']],
  [7 * 86_400, ['+ 1 week', '+ 1 semaine']],
  [30 * 86_400, ['+ 30 days', '+ 30 jours']],
];

export function SandboxPage(): JSX.Element {
  const now = useGet<{ now: string }>('/sandbox/clock').value?.now;
  const [running, setRunning] = useState<string>();
  const run = async (path: string, body: object, done: string): Promise<void> => {
    if (running !== undefined) return;
    setRunning(path);
    refresh(await send({ method: 'POST', path, body, timeoutMs: RUN_TIME_MS_MAX }).then(() => done, explain));
    setRunning(undefined);
  };
  const loadSeason = (): void =>
    void run(
      '/sandbox/season',
      { merchantId: store.merchant?.id },
      t('The season is loaded.', 'La saison est chargée.'),
    );
  return (
    <>
      <PageHeading
        title={t('Sandbox', 'Bac à sable')}
        subtitle={t(
          'The gateways are simulated. No real money moves.',
          'Les passerelles sont simulées. Aucun argent réel ne bouge.',
        )}
      />
      <div class="tools">
        <Panel title={t('Sample season', 'Saison d’exemple')}>
          <p class="muted">
            {t(
              'Plays a club’s first weeks with sample families: plans, declines, recoveries and a refund. It moves the clock forward.',
              'Joue les premières semaines d’un club avec des familles fictives : plans, refus, récupérations et remboursement. L’horloge avance.',
            )}
          </p>
          <div class="buttons">
            <button type="button" class="primary" aria-disabled={running !== undefined} onClick={loadSeason}>
              {running === '/sandbox/season'
                ? t('Playing the season…', 'Saison en cours…')
                : t('Load a sample season', 'Charger une saison d’exemple')}
            </button>
          </div>
        </Panel>
        <Panel title={t('Clock', 'Horloge')} aside={<strong>{now && moment(now)}</strong>}>
          <p class="muted">
            {t(
              'Every timer and nightly run on the way happens in order, for every merchant.',
              'Chaque minuterie et traitement de nuit s’exécute dans l’ordre, pour tous les marchands.',
            )}
          </p>
          <div class="buttons">
            {JUMPS.map(([advanceSeconds, label]) => (
              <button
                key={advanceSeconds}
                type="button"
                aria-disabled={running !== undefined}
                onClick={() =>
                  void run('/sandbox/clock', { advanceSeconds }, t('The clock has moved.', 'L’horloge a avancé.'))
                }
              >
                {t(...label)}
              </button>
            ))}
          </div>
        </Panel>
        <Faults />
      </div>
      <Mailbox />
    </>
  );
}
