import type { ComponentChildren, JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { href } from '../navigation.js';
import { store } from '../store.js';
import type { Customer } from '../types.js';
import { t } from '../words.js';
import { statusName } from './badge.js';
import { Icon } from './icon.js';

interface HeadingProps {
  title: string;
  subtitle?: ComponentChildren;
  badge?: ComponentChildren;
  back?: { path: string; label: string };
  /** The page's buttons. */
  children?: ComponentChildren;
}

export function PageHeading({ title, subtitle, badge, back, children }: HeadingProps): JSX.Element {
  useEffect(() => {
    document.title = `${title} · ${store.merchant?.name ?? 'Dues'}`;
  }, [title]);
  return (
    <div class="page-heading">
      <div>
        {back && (
          <a class="back" href={href(back.path)}>
            <Icon name="back" />
            {back.label}
          </a>
        )}
        <div class="title">
          <h1>{title}</h1>
          {badge}
        </div>
        {subtitle && <p class="muted">{subtitle}</p>}
      </div>
      <div class="buttons">{children}</div>
    </div>
  );
}

export function Panel({
  title,
  aside,
  children,
}: {
  title?: string;
  aside?: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <section class="panel">
      {title !== undefined && (
        <div class="panel-heading">
          <h2>{title}</h2>
          {aside}
        </div>
      )}
      {children}
    </section>
  );
}

/** A fact with no value is left out. */
export function Facts({ facts }: { facts: [label: string, value: ComponentChildren][] }): JSX.Element {
  return (
    <dl class="facts">
      {facts
        .filter(([, value]) => value !== null && value !== undefined && value !== false)
        .map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

/** The address leads to everything else of that payer's. */
export const customerFacts = ({ name, email }: Customer): [string, ComponentChildren][] => [
  [t('Payer', 'Payeur'), name],
  [t('Email', 'Courriel'), <a href={href('/family', { email })}>{email}</a>],
];

export function Figure({
  label,
  value,
  note,
  tone = '',
}: {
  label: string;
  value: string;
  note?: ComponentChildren;
  tone?: string;
}): JSX.Element {
  return (
    <div class={`figure ${tone}`}>
      <dt>{label}</dt>
      <dd class="value">{value}</dd>
      {note && <dd class="muted">{note}</dd>}
    </div>
  );
}

export function Notice({
  tone,
  children,
}: {
  tone: 'bad' | 'warn' | 'good';
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class={`notice ${tone}`}>
      <Icon name={tone === 'good' ? 'check' : 'alert'} />
      <div>{children}</div>
    </div>
  );
}

interface TabsProps {
  path: string;
  current: string | undefined;
  tabs: [value: string | undefined, label: string][];
  parameter?: string;
  /** The filters that stay when the tab changes. */
  kept?: Record<string, string | undefined>;
}

export function Tabs({ path, current, tabs, parameter = 'status', kept }: TabsProps): JSX.Element {
  return (
    <nav class="tabs" aria-label={t('Filter', 'Filtre')}>
      {tabs.map(([value, label]) => (
        <a
          key={label}
          href={href(path, { ...kept, [parameter]: value })}
          aria-current={value === current ? 'true' : undefined}
        >
          {label}
        </a>
      ))}
    </nav>
  );
}

export function StatusTabs({ statuses, ...tabs }: Omit<TabsProps, 'tabs'> & { statuses: string[] }): JSX.Element {
  const named = statuses.map((status): [string, string] => [status, statusName(status)]);
  return <Tabs {...tabs} tabs={[[undefined, t('All', 'Tous')], ...named]} />;
}
