import { type ComponentChildren, createContext, type InputHTMLAttributes, type JSX } from 'preact';
import { useContext, useId } from 'preact/hooks';
import { parseAmount, typedAmount } from '#lib/base/core/typed-amount.js';
import { FieldError } from '../problems.js';
import { isFrench, t, type Words } from '../words.js';

/** Why the form was not sent. A field shows it if it is the field's own. */
export const FormError = createContext<unknown>(undefined);

type FieldProps = { label: string; name: string; hint?: string } & Pick<
  InputHTMLAttributes,
  'maxLength' | 'inputMode'
> & { type?: 'date' | 'password'; defaultValue?: string; rows?: number; suggestions?: string[] };

export function Field({ label, hint, type, rows, suggestions, ...input }: FieldProps): JSX.Element {
  const id = useId();
  const error = useContext(FormError);
  const message = error instanceof FieldError && error.field === input.name ? error.message : undefined;
  const described = { 'aria-describedby': `${id}-note`, 'aria-invalid': message !== undefined };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {rows === undefined ? (
        <input
          id={id}
          autocomplete="off"
          {...({ type, list: suggestions && `${id}-list` } as object)}
          {...described}
          {...input}
        />
      ) : (
        <textarea id={id} rows={rows} {...described} {...input} />
      )}
      {suggestions && (
        <datalist id={`${id}-list`}>
          {suggestions.map((value) => (
            <option key={value} value={value} />
          ))}
        </datalist>
      )}
      <small id={`${id}-note`} class={message ? 'error' : undefined} role={message ? 'alert' : undefined}>
        {message ?? hint}
      </small>
    </div>
  );
}

export function AmountField({
  amount,
  currency,
  hint,
  label = t('Amount', 'Montant'),
}: {
  label?: string;
  amount?: number;
  currency: string;
  hint?: string;
}): JSX.Element {
  const typed = amount === undefined ? '' : typedAmount(amount, currency, isFrench());
  return (
    <Field
      name="amount"
      label={`${label} (${currency})`}
      inputMode="decimal"
      maxLength={30}
      defaultValue={typed}
      hint={hint}
    />
  );
}

export const optionsOf = (table: Record<string, Words>): [string, string][] =>
  Object.entries(table).map(([value, words]) => [value, t(...words)]);

export function Select({
  label,
  name,
  options,
  onChange,
}: {
  onChange?: (value: string) => void;
  label: string;
  name: string;
  options: [value: string, label: string][];
}): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} name={name} onChange={(event) => onChange?.(event.currentTarget.value)}>
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Checkbox({ name, children }: { name: string; children: ComponentChildren }): JSX.Element {
  return (
    <label class="checkbox">
      <input type="checkbox" name={name} />
      {children}
    </label>
  );
}

export function textOf(form: FormData, name: string): string | undefined {
  const value = form.get(name);
  return (typeof value === 'string' && value.trim()) || undefined;
}

export function requiredOf(form: FormData, name: string): string {
  const value = textOf(form, name);
  if (value === undefined) throw new FieldError(name, t('Fill this in.', 'Remplissez ce champ.'));
  return value;
}

export function amountOf(form: FormData, currency: string, mayBeZero = false): number {
  const amount = parseAmount(requiredOf(form, 'amount'), currency, isFrench());
  if (amount === 0 && !mayBeZero)
    throw new FieldError('amount', t('The amount must be above zero.', 'Le montant doit être supérieur à zéro.'));
  if (typeof amount === 'number') return amount;
  const example = typedAmount(125_050, currency, isFrench());
  throw new FieldError(
    'amount',
    t(
      `This is not a clear amount. Write it like ${example}.`,
      `Ce montant n’est pas clair. Écrivez-le comme ${example}.`,
    ),
  );
}

export function countOf(form: FormData, name: string, most: number): number {
  const typed = requiredOf(form, name);
  if (/^\d+$/.test(typed) && Number(typed) >= 1 && Number(typed) <= most) return Number(typed);
  throw new FieldError(name, t(`Write a number from 1 to ${most}.`, `Écrivez un nombre de 1 à ${most}.`));
}
