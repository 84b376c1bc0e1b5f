import { type JSX, render } from 'preact';
import { useState } from 'preact/hooks';
import type { OpenApiDocument } from '#lib/catalog/openapi/types.js';
import { type Entry, Reference } from './document.js';
import { EntrySection, Method, Sample } from './entry.js';
import { Fields, Prose } from './fields.js';
import { CLIENT_SET_UP, TOKEN_CURL } from './requests.js';

function byTag({ document }: Reference, entries: Entry[]): [string, Entry[]][] {
  return document.tags
    .map(({ name }): [string, Entry[]] => [name, entries.filter(({ tags }) => tags.includes(name))])
    .filter(([, tagged]) => tagged.length > 0);
}

function Contents({ reference }: { reference: Reference }): JSX.Element {
  const [filter, setFilter] = useState('');
  const found = reference.entries.filter(({ summary, path, operationId, tags }) =>
    `${summary} ${path} ${operationId} ${tags.join(' ')}`.toLowerCase().includes(filter.trim().toLowerCase()),
  );
  return (
    <nav aria-label="Contents">
      <a class="brand" href="#introduction">
        Dues <span>API</span>
      </a>
      <input
        type="search"
        aria-label="Filter"
        placeholder="Filter"
        onInput={(event) => setFilter(event.currentTarget.value)}
      />
      {found.length === 0 && <p>Nothing matches.</p>}
      {byTag(reference, found).map(([tag, entries]) => (
        <div key={tag}>
          <p class="tag">{tag}</p>
          {entries.map(({ operationId, method, summary, path }) => (
            <a key={operationId} href={`#${operationId}`}>
              <Method method={method} /> {method === 'event' ? path : summary}
            </a>
          ))}
        </div>
      ))}
    </nav>
  );
}

function Introduction({ reference }: { reference: Reference }): JSX.Element {
  const { info, components } = reference.document;
  return (
    <section id="introduction">
      <h1>{info.title}</h1>
      {info.description.split('\n\n').map((text) => (
        <Prose text={text} />
      ))}
      <p>
        This page shows <a href="/openapi.json">openapi.json</a>, from which you can generate a client.
      </p>
      <h2 id="samples">Running the samples</h2>
      <div class="columns">
        <div>
          <Prose text="The samples read `DUES_URL`, `DUES_API_KEY` and `DUES_MERCHANT` from your shell. The sandbox prints an `export` line that sets all three. Export any other variable, such as `PAYMENT_ID`, from an earlier reply." />
          <Prose text="A card reaches Dues as a token that the payer's browser makes. In the sandbox, the curl line here makes one." />
        </div>
        <div>
          <Sample title="Start an .mjs file with this, for the client's samples" text={CLIENT_SET_UP} />
          <Sample title="A ONE_TIME_TOKEN, in the sandbox" text={TOKEN_CURL} />
        </div>
      </div>
      <h2 id="errors">Errors</h2>
      <div class="columns">
        <div>
          {reference.commonReplies().map(([status, reply]) => (
            <p class="reply">
              <b>{status}</b> {reply?.description}
            </p>
          ))}
        </div>
        <div>
          <Fields reference={reference} schema={components.schemas.Problem ?? {}} isRequest={false} />
        </div>
      </div>
    </section>
  );
}

function Page({ reference }: { reference: Reference }): JSX.Element {
  return (
    <>
      <Contents reference={reference} />
      <main>
        <Introduction reference={reference} />
        {byTag(reference, reference.entries).map(([tag, entries]) => (
          <section>
            <h2>{tag}</h2>
            {entries.map((entry) => (
              <EntrySection reference={reference} entry={entry} />
            ))}
          </section>
        ))}
      </main>
    </>
  );
}

async function start(root: HTMLElement): Promise<void> {
  render(<main>Loading the API reference…</main>, root);
  const response = await fetch('/openapi.json').catch(() => undefined);
  if (!response?.ok) {
    render(<main>The API's description did not load. Reload this page to try again.</main>, root);
    return;
  }
  render(<Page reference={new Reference((await response.json()) as OpenApiDocument)} />, root);
  // The browser looked for the anchor before it existed.
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
}

void start(document.getElementById('reference') ?? document.body);
