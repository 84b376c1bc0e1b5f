import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { href } from '../navigation.js';
import { chooseMerchant } from '../session.js';
import { can, store } from '../store.js';
import { Icon, Logo } from '../ui/icon.js';
import { t } from '../words.js';
import { AccountButtons } from './account.js';
import type { Section } from './sections.js';

function accessName(): string {
  if (can('admin')) return t('Full access', 'Accès complet');
  if (can('write'))
    return can('refund') ? t('Can edit and refund', 'Peut modifier et rembourser') : t('Can edit', 'Peut modifier');
  return can('refund') ? t('Can refund', 'Peut rembourser') : t('Read only', 'Lecture seule');
}

function switchMerchant(): void {
  location.hash = href('/');
  chooseMerchant(undefined);
}

export function Sidebar({ sections, current }: { sections: Section[]; current: string }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const { caller, merchant } = store;
  const anonymous = caller?.isConsoleSession ? t('Signed in', 'Session ouverte') : t('API key', 'Clé d’API');
  return (
    <header class={isOpen ? 'sidebar open' : 'sidebar'}>
      <Logo />
      <button type="button" class="menu quiet" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        <Icon name="menu" />
        Menu
      </button>
      <div class="merchant">
        <strong>{merchant?.name}</strong>
        {caller?.merchantId === null && (
          <button type="button" class="quiet" onClick={switchMerchant}>
            {t('Switch merchant', 'Changer de marchand')}
          </button>
        )}
      </div>
      <nav aria-label={t('Sections', 'Sections')}>
        {sections.map(
          ({ name, menu }) =>
            menu && (
              <a
                key={name}
                href={href(`/${name}`)}
                aria-current={name === current ? 'page' : undefined}
                onClick={() => setOpen(false)}
              >
                <Icon name={menu.icon} />
                {t(...menu.label)}
              </a>
            ),
        )}
      </nav>
      <div class="account">
        <strong>{caller?.user?.name ?? caller?.user?.id ?? anonymous}</strong>
        <small>{accessName()}</small>
        <AccountButtons />
      </div>
    </header>
  );
}
