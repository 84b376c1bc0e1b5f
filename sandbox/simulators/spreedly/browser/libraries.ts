import { createHash } from 'node:crypto';
import { HOLDER_FIELDS } from '../method-view.js';
import { SHARED_SCRIPT } from './shared-script.js';
import { THREE_D_SECURE } from './three-d-secure.js';

const HOSTED_FIELDS = `
const FORM_KEYS = ${JSON.stringify([...HOLDER_FIELDS, 'full_name', 'month', 'year', 'eligible_for_card_updater'])};

window.SpreedlyHostedFields = function (auth) {
  let includeIin = false;
  const fields = webSdkFields(auth, {
    field: ({ iin, ...state }) => fields.emit('fieldStateChange', includeIin ? { ...state, iin } : state),
  });
  Object.assign(this, fields.calls(), {
    inAppElements: ({ number, cvv }) => fields.mount({ number: number.containerId, cvv: cvv.containerId }),
    submit(formData, submitParams) {
      const entries = Object.entries(formData);
      for (const [key] of entries) if (!FORM_KEYS.includes(key)) console.warn('Spreedly dropped the unknown field ' + key);
      fields.submit(Object.fromEntries(entries.filter(([key]) => FORM_KEYS.includes(key))), submitParams);
    },
    setStyles: (field, styles) => fields.command(field, 'style', styles),
    setPlaceholderStyles: (styles) => fields.command(undefined, 'placeholderStyle', styles),
    setFieldStateReporting: (options) => void (includeIin = options.includeIin),
    isLoaded: () => fields.isLoaded(),
    destroy() {
      fields.unmount();
      fields.emit('close');
    },
  });
};

window.SpreedlyStripeAPM = function (options) {
  Object.assign(this, paymentElement(options, () => document.getElementById(options.paymentElement)));
};
`;

const EXPRESS_CHECKOUT = `
window.SpreedlyExpressCheckout = function (auth) {
  let params = {};
  let dialog;
  const fail = (error, text) => {
    fields.command('form', 'problem', text);
    fields.emit('error', error);
  };
  const fields = webSdkFields(auth, {
    submitted: (card) => fields.submit(fields.recaching ? undefined : card, params),
    refused: (errors) => fail({ errors }, errors.map((error) => error.message).join(' ')),
    blocked: ({ error }) => fail(error.message, error.message),
  });
  const close = () => {
    fields.unmount();
    dialog?.remove();
    fields.emit('close');
  };
  const { on, removeHandlers, setRecache } = fields.calls();
  Object.assign(this, {
    on,
    removeHandlers,
    setRecache,
    close,
    expressCheckout({ parentContainerId, uiConfig, submitParams = {} } = {}) {
      params = submitParams;
      if (parentContainerId === undefined) {
        dialog = document.body.appendChild(document.createElement('dialog'));
        dialog.addEventListener('close', close);
        dialog.showModal();
      }
      fields.mount({ form: parentContainerId ?? dialog });
      fields.command('form', 'texts', uiConfig?.textConfig ?? {});
      return { destroy: close };
    },
    updateTextElement: (key, text) => fields.command('form', 'texts', { [key]: text }),
    updateSubmitParams: (changes) => void (params = { ...params, ...changes }),
  });
};
`;

const IFRAME_V1 = `
const preset = {};
const fields = new Fields(undefined, {
  tokenized: ({ payment_method }) => fields.emit('paymentMethod', payment_method.token, payment_method),
  recached: ({ payment_method }) => fields.emit('recache', payment_method.token, payment_method),
  refused: (errors) => fields.emit('errors', errors),
  blocked: ({ error }) => fields.emit('errors', [error]),
  unreachable: () => fields.emit('errors', [{ key: 'errors.network', message: 'Network error' }]),
  field: ({ field, action, focused, ...state }) => fields.emit('fieldEvent', field, action, focused ? field : undefined, state),
});
window.Spreedly = {
  ...fields.calls(),
  init(environment_key, { numberEl, cvvEl, nonce, timestamp, certificateToken, signature }) {
    fields.auth = { environment_key, certificate_token: certificateToken, nonce, timestamp, signature };
    fields.mount({ number: numberEl, cvv: cvvEl });
  },
  setParam: (name, value) => void (preset[name] = value),
  tokenizeCreditCard(given) {
    const { metadata, allow_blank_name, allow_expired_date, allow_blank_date, ...card } = { ...preset, ...given };
    fields.submit(card, { metadata, allow_blank_name, allow_expired_date, allow_blank_date });
  },
  setStyle: (field, css) => fields.command(field, 'style', css),
  unload: () => fields.unmount(),
  createStripePaymentElement(options) {
    const element = paymentElement(options, () => document.querySelector(options.paymentElement));
    element.mount();
    return element;
  },
};
`;

function library(script: string): string {
  return `(() => {\n'use strict';${SHARED_SCRIPT}${script}})();\n`;
}

export const integrityOf = (script: string, hash: string): string =>
  `${hash}-${createHash(hash).update(script).digest('base64')}`;

const SDK = library(HOSTED_FIELDS + THREE_D_SECURE);
export const HOSTED_FIELDS_INTEGRITY = integrityOf(SDK, 'sha384');

/** Each library under the vendor's path. Any version gives the same script. */
export const LIBRARIES = [
  { directory: '/checkout/sdk/:version', file: 'index.js', script: SDK },
  { directory: '/checkout/elements/:version', file: 'express-checkout.js', script: library(EXPRESS_CHECKOUT) },
  { directory: '/iframe', file: 'iframe-v1.min.js', script: library(IFRAME_V1) },
];
