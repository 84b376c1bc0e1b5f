import { type ComponentChildren, createContext, type JSX } from 'preact';
import { useContext, useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { aboutOf, type Named } from '../format.js';

/** The plan or payment of the row or page around it. Every dialog names it. */
export const Subject = createContext<Named | undefined>(undefined);

interface DialogProps {
  title: string;
  /** While a request is on its way, Escape does not close it. */
  isBusy?: boolean;
  onClose: () => void;
  children: ComponentChildren;
}

export function Dialog({ title, isBusy = false, onClose, children }: DialogProps): JSX.Element {
  const element = useRef<HTMLDialogElement>(null);
  const id = useId();
  const subject = useContext(Subject);
  useLayoutEffect(() => element.current?.showModal(), []);
  return (
    <dialog ref={element} aria-labelledby={id} onClose={onClose} onCancel={(event) => isBusy && event.preventDefault()}>
      <h2 id={id}>{title}</h2>
      {subject && <p class="about">{aboutOf(subject)}</p>}
      {children}
    </dialog>
  );
}

/** The browser then gives the focus back to the button that opened it. */
export const closeDialog = (inside: Element | null): void => inside?.closest('dialog')?.close();

export interface OpenerProps {
  label: string;
  look?: 'primary' | 'danger' | 'quiet';
}

export function Opener({
  label,
  look,
  children,
}: OpenerProps & { children: (onClose: () => void) => JSX.Element }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button type="button" class={look} onClick={() => setOpen(true)}>
        {label}
      </button>
      {isOpen && children(() => setOpen(false))}
    </>
  );
}
