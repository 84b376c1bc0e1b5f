// What the demo's ways to pay have in common.

export function element<Found extends HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export function valuesOf(formId: string): Record<string, string> {
  const form = document.getElementById(formId) as HTMLFormElement | null;
  return form ? (Object.fromEntries(new FormData(form)) as Record<string, string>) : {};
}

/** Calls the demo platform's own server, which alone holds the API key. */
export async function askPlatform<Reply>(way: string, extra: object = {}): Promise<Reply> {
  const body = JSON.stringify({ ...valuesOf('registration'), ...extra });
  const response = await fetch(`/demo/${way}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
  });
  const reply = (await response.json()) as Reply & { detail?: string };
  if (!response.ok) throw new Error(reply.detail);
  return reply;
}

export async function charge(source: Record<string, string>): Promise<void> {
  const { id } = await askPlatform<{ id: string }>('charge', { source });
  window.location.assign(`/demo/result?paymentId=${id}`);
}

/** Runs what a button starts, with the buttons off meanwhile and any failure shown on the page. */
export function busy(work: () => Promise<unknown>): void {
  const setBusy = (disabled: boolean): void => {
    for (const button of document.querySelectorAll('button')) button.disabled = disabled;
  };
  setBusy(true);
  element('error').textContent = '';
  work()
    .catch((error: Error) => (element('error').textContent = error.message))
    .finally(() => setBusy(false));
}
