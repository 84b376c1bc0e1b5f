// The payer's card form. Only Spreedly's token is posted; the fields beside its frames have no names.
import { mountHostedFields, type Tokenization, tokenFrom } from '../spreedly/hosted-fields.js';

const byId = <Found extends HTMLElement = HTMLInputElement>(id: string): Found => document.getElementById(id) as Found;
const form = byId<HTMLFormElement>('card');
const button = byId<HTMLButtonElement>('submit');

function tell(what: 'check' | 'later'): void {
  const problem = byId('problem');
  problem.textContent = problem.dataset[what] ?? '';
  problem.hidden = false;
}

async function start(): Promise<void> {
  const fields = await mountHostedFields(JSON.parse(form.dataset.tokenization ?? '') as Tokenization);
  const send = async (): Promise<void> => {
    button.disabled = true;
    const result = await tokenFrom(fields, {
      name: byId('name').value,
      month: byId('month').value,
      year: byId('year').value,
    });
    if ('token' in result) {
      (form.elements.namedItem('spreedlyToken') as HTMLInputElement).value = result.token;
      return HTMLFormElement.prototype.submit.call(form);
    }
    if (result.isSpent) return window.location.replace(form.dataset.again ?? '');
    tell('check');
    button.disabled = false;
  };
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    void send();
  });
  button.disabled = false;
}

start().catch(() => tell('later'));
