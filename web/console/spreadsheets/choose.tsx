import type { JSX } from 'preact';
import { useId } from 'preact/hooks';

interface ChooseProps {
  label: string;
  isLabelHidden?: boolean;
  value: string | undefined;
  options: [value: string, label: string][];
  onChoose: (value: string) => void;
}

/** A list that takes effect at once, with no form to send. */
export function Choose({ label, isLabelHidden, value = '', options, onChoose }: ChooseProps): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      {!isLabelHidden && <label for={id}>{label}</label>}
      <select
        id={id}
        aria-label={isLabelHidden ? label : undefined}
        value={value}
        onChange={(event) => onChoose(event.currentTarget.value)}
      >
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}
