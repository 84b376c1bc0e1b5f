// Drawn in percentages of the width, so that it fits any screen while its text keeps its size.
import type { JSX } from 'preact';
import { day, money, shortMoney } from '../format.js';
import type { Month, Totals } from '../types.js';
import { type Column, Table } from '../ui/table.js';
import { t } from '../words.js';

const MONTHS_SHOWN = 12;
const MONTHS_SHOWN_MIN = 6;
const MONTHS_BACK_MIN = 5;
const [TOP, PLOT, HEIGHT] = [22, 210, 268];
const GRID_STEPS = 4;

type Bar = Pick<Month, 'month' | 'collected' | 'expected'>;

function shift(month: string, by: number): string {
  const date = new Date(month);
  date.setUTCMonth(date.getUTCMonth() + by);
  return date.toISOString().slice(0, 7);
}

/** The last months of the season, but always with this one, and without empty months at either end. */
function barsOf(months: Month[], thisMonth: string): Bar[] {
  const known = [thisMonth, ...months.map(({ month }) => month)];
  const around = Array.from({ length: 2 * MONTHS_SHOWN - 1 }, (_, i) => shift(thisMonth, i + 1 - MONTHS_SHOWN));
  const span = around.filter((month) => known.some((other) => other <= month) && known.some((other) => other >= month));
  const first = span[Math.max(0, Math.min(span.length - MONTHS_SHOWN, span.indexOf(thisMonth) - MONTHS_BACK_MIN))];
  const length = Math.max(MONTHS_SHOWN_MIN, Math.min(MONTHS_SHOWN, span.length));
  return Array.from({ length }, (_, i) => shift(first ?? thisMonth, i)).map(
    (month) => months.find((entry) => entry.month === month) ?? { month, collected: 0, expected: 0 },
  );
}

function roundStep(range: number): number {
  const rough = Math.max(range / GRID_STEPS, 100);
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 2.5, 5].find((factor) => factor * power >= rough) ?? 10);
}

const monthName = (month: string): string => day(month, { month: 'long', year: 'numeric' });

function Plot({ bars, currency, thisMonth }: { bars: Bar[]; currency: string; thisMonth: string }): JSX.Element {
  const topOf = ({ collected, expected }: Bar): number => Math.max(collected, 0) + expected;
  // A month of refunds can be below zero.
  const [least, most] = [Math.min(0, ...bars.map(({ collected }) => collected)), Math.max(1, ...bars.map(topOf))];
  const step = roundStep(most - least);
  const [low, high] = [Math.floor(least / step), Math.ceil(most / step)];
  const lines = Array.from({ length: high - low + 1 }, (_, i) => (low + i) * step);
  const y = (amount: number): number => TOP + (PLOT * (high - amount / step)) / (high - low);
  const x = (slots: number): string => `${(100 * slots) / bars.length}%`;
  const block = (name: string, i: number, from: number, to: number): JSX.Element => (
    <rect
      class={name}
      x={x(i + 0.18)}
      width={x(0.64)}
      y={y(Math.max(from, to))}
      height={Math.abs(y(from) - y(to))}
      rx="3"
    />
  );
  return (
    <div class="chart" aria-hidden="true">
      <svg class="axis" height={HEIGHT}>
        {lines.map((amount) => (
          <text key={amount} x="100%" y={y(amount) + 4}>
            {shortMoney(amount, currency)}
          </text>
        ))}
      </svg>
      <svg class="plot" height={HEIGHT}>
        {lines.map((amount) => (
          <line key={amount} x1="0" x2="100%" y1={y(amount)} y2={y(amount)} />
        ))}
        {bars.map((bar, i) => (
          <g key={bar.month} class={bar.month === thisMonth ? 'current' : undefined}>
            <title>{`${monthName(bar.month)}\n${t('Collected:', 'Encaissé :')} ${money(bar.collected, currency)}\n${t('Expected:', 'Attendu :')} ${money(bar.expected, currency)}`}</title>
            {block('expected', i, topOf(bar) - bar.expected, topOf(bar))}
            {block('collected', i, 0, bar.collected)}
            <text class="sum" x={x(i + 0.5)} y={y(topOf(bar)) - 7}>
              {topOf(bar) > 0 && shortMoney(topOf(bar), currency)}
            </text>
            <text class="month" x={x(i + 0.5)} y={TOP + PLOT + 20}>
              {day(bar.month, { month: 'short' })}
            </text>
          </g>
        ))}
      </svg>
    </div>
  );
}

export function Chart({ totals: { months, currency }, today }: { totals: Totals; today: string }): JSX.Element {
  const thisMonth = today.slice(0, 7);
  const column = (title: string, field: Exclude<keyof Month, 'month'>): Column<Month> => ({
    title,
    kind: 'number',
    cell: (month) => money(month[field], currency),
  });
  return (
    <>
      <Plot bars={barsOf(months, thisMonth)} currency={currency} thisMonth={thisMonth} />
      <details>
        <summary>{t('Show the figures', 'Afficher les chiffres')}</summary>
        <Table
          rows={months}
          rowKey={({ month }) => month}
          columns={[
            { title: t('Month', 'Mois'), cell: ({ month }) => monthName(month) },
            column(t('By card', 'Par carte'), 'charged'),
            column(t('Offline', 'Hors ligne'), 'offline'),
            column(t('Refunded', 'Remboursé'), 'refunded'),
            column(t('Collected', 'Encaissé'), 'collected'),
            column(t('Expected', 'Attendu'), 'expected'),
          ]}
        />
      </details>
    </>
  );
}
