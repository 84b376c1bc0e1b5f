import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { get } from '../api.js';
import { useList } from '../loading.js';
import { explain, FieldError } from '../problems.js';
import { chooseMerchant } from '../session.js';
import type { MerchantSummary } from '../types.js';
import { Field, FormError, requiredOf } from '../ui/fields.js';
import { Empty } from '../ui/states.js';
import { byId, PagedTable } from '../ui/table.js';
import { t } from '../words.js';
import { Gate } from './account.js';

export function MerchantPicker(): JSX.Element {
  const list = useList<MerchantSummary>('/v1/merchants');
  const [error, setError] = useState<FieldError>();
  const openById = async (form: HTMLFormElement): Promise<void> => {
    try {
      chooseMerchant(
        await get<MerchantSummary>(`/v1/merchants/${encodeURIComponent(requiredOf(new FormData(form), 'id'))}`),
      );
    } catch (cause) {
      setError(new FieldError('id', explain(cause)));
    }
  };
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    void openById(event.target as HTMLFormElement);
  };
  const button = (merchant: MerchantSummary): JSX.Element => (
    <button type="button" class="quiet" onClick={() => chooseMerchant(merchant)}>
      {merchant.name}
    </button>
  );
  return (
    <Gate title={t('Choose a merchant', 'Choisissez un marchand')}>
      {list.value?.nextCursor && (
        <form onSubmit={submit}>
          <FormError.Provider value={error}>
            <Field name="id" label={t('Type its id and press Enter', 'Saisissez son identifiant, puis Entrée')} />
          </FormError.Provider>
        </form>
      )}
      <PagedTable
        list={list}
        rowKey={byId}
        columns={[
          { title: t('Merchant', 'Marchand'), cell: button },
          { title: t('Id', 'Identifiant'), kind: 'amount', cell: ({ id }) => <code>{id}</code> },
        ]}
        empty={<Empty icon="card" title={t('No merchants yet', 'Aucun marchand pour l’instant')} />}
      />
    </Gate>
  );
}
