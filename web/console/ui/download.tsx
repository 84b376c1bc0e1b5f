import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { fetchReply, withQuery } from '../api.js';
import { explain } from '../problems.js';
import { setStore, store } from '../store.js';
import { t } from '../words.js';
import { Icon } from './icon.js';

/** A long CSV file comes in parts. */
async function fetchFile(path: string): Promise<Blob> {
  const parts: Blob[] = [];
  const { locale } = store;
  const file = new URL(path, location.origin).pathname;
  // An accounting program's file has one language, and must not be joined to another.
  if (/\/(quickbooks|xero)\.csv$/.test(file)) return (await fetchReply({ path })).blob();
  if (file.endsWith('.xlsx')) return (await fetchReply({ path: withQuery(path, { locale }) })).blob();
  const inLanguage = file.endsWith('.csv') ? withQuery(path, { locale }) : path;
  for (let cursor: string | null = 'start'; cursor !== null; ) {
    const response: Response = await fetchReply({ path: withQuery(inLanguage, { cursor }) });
    parts.push(await response.blob());
    cursor = response.headers.get('dues-next-cursor');
  }
  return new Blob(parts, { type: 'text/csv' });
}

interface DownloadProps {
  name: string;
  label?: string;
  format?: string;
  /** For a file that is no export. */
  path?: string;
}

/** A plain link could not send the key. */
export function Download({
  name,
  label = t('Export', 'Exporter'),
  format = 'csv',
  path = `~/exports/${name}.${format}`,
}: DownloadProps): JSX.Element {
  const [isBusy, setBusy] = useState(false);
  const download = async (): Promise<void> => {
    setBusy(true);
    try {
      const file = await fetchFile(path);
      const link = document.createElement('a');
      link.href = URL.createObjectURL(file);
      link.download = `${store.merchant?.id}-${name}.${format}`;
      link.click();
      URL.revokeObjectURL(link.href);
    } catch (error) {
      setStore({ toast: { text: explain(error) } });
    }
    setBusy(false);
  };
  return (
    <button type="button" aria-disabled={isBusy} onClick={() => isBusy || void download()}>
      <Icon name="download" />
      {label}
    </button>
  );
}
