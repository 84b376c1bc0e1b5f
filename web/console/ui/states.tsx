import type { ComponentChildren, JSX } from 'preact';
import type { Loaded } from '../loading.js';
import { explain } from '../problems.js';
import { refresh } from '../store.js';
import { t } from '../words.js';
import { Icon, type IconName } from './icon.js';

export function Empty({
  icon,
  title,
  children,
}: {
  icon: IconName;
  title: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="empty">
      <Icon name={icon} />
      <strong>{title}</strong>
      {children && <p class="muted">{children}</p>}
    </div>
  );
}

export function Loading(): JSX.Element {
  return (
    <div class="loading" role="status" aria-label={t('Loading', 'Chargement')}>
      <span />
      <span />
      <span />
    </div>
  );
}

/** Draws a value once it has loaded, and until then that it is loading or why it did not. */
export function Await<Value>({
  loaded,
  children,
}: {
  loaded: Loaded<Value>;
  children: (value: Value) => ComponentChildren;
}): JSX.Element {
  if (loaded.value !== undefined) return <>{children(loaded.value)}</>;
  if (loaded.error === undefined) return <Loading />;
  return (
    <div class="empty failed" role="alert">
      <Icon name="alert" />
      <strong>{t('This did not load', 'Le chargement a échoué')}</strong>
      <p class="muted">{explain(loaded.error)}</p>
      <button type="button" onClick={() => refresh()}>
        {t('Try again', 'Réessayer')}
      </button>
    </div>
  );
}
