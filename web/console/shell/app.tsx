import { type JSX, render } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { resume } from '../session.js';
import { store, useStore } from '../store.js';
import { languageTag } from '../words.js';
import { Frame } from './frame.js';
import { MerchantPicker } from './merchant-picker.js';
import type { Section } from './sections.js';
import { SignInAgain } from './sign-in-again.js';

function App({ sections }: { sections: Section[] }): JSX.Element {
  useStore();
  const { locale, caller, merchant, isSigningIn } = store;
  useLayoutEffect(() => {
    document.documentElement.lang = languageTag();
  }, [locale]);
  if (caller === undefined || isSigningIn) return <SignInAgain />;
  if (merchant === undefined) return <MerchantPicker />;
  return <Frame key={merchant.id} sections={sections.filter(({ isAllowed }) => isAllowed?.() ?? true)} />;
}

export function start(sections: Section[]): void {
  void resume();
  // A link opened in a tab that already shows the console changes only the fragment.
  addEventListener('hashchange', () => /^#\w+=/.test(location.hash) && location.reload());
  render(<App sections={sections} />, document.getElementById('console') ?? document.body);
}
