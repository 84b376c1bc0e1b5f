export interface Finding {
  check: string;
  /** A `note` is worth knowing, and does not change the exit code. */
  status: 'ok' | 'note' | 'trouble';
  found: string;
  mend?: string;
}

export const fine = (check: string, found: string): Finding => ({ check, status: 'ok', found });
export const note = (check: string, found: string, mend: string): Finding => ({ check, status: 'note', found, mend });
export const trouble = (check: string, found: string, mend: string): Finding => ({
  check,
  status: 'trouble',
  found,
  mend,
});

/** One check that cannot be made must not hide the others. */
export function orTrouble(check: string, mend: string, findings: Promise<Finding[]>): Promise<Finding[]> {
  return findings.catch((error: unknown) => [
    trouble(
      check,
      `It could not be checked: ${error instanceof Error ? error.message || error.name : String(error)}`,
      mend,
    ),
  ]);
}
