/** The part that the three libraries share: frames, events, and the offsite payment element. */
export const SHARED_SCRIPT = `
const origin = new URL(document.currentScript.src).origin;
const TITLES = { number: 'Card number', cvv: 'CVV', form: 'Card details' };

class Fields {
  #handlers = new Map();
  #frames = new Map();
  #loaded = new Set();
  #waiting = [];
  #group = Math.random().toString(36).slice(2);
  #listener = ({ origin: from, data }) => from === origin && data?.group === this.#group && this.#receive(data);
  #busy = false;
  #recacheToken;

  constructor(auth, reactions) {
    this.auth = auth;
    this.reactions = reactions;
  }
  on(event, handler) {
    this.#handlers.set(event, [...(this.#handlers.get(event) ?? []), handler]);
  }
  emit(event, ...values) {
    for (const handler of this.#handlers.get(event) ?? []) handler(...values);
  }
  removeHandlers() {
    this.#handlers.clear();
  }
  isLoaded() {
    return this.#frames.size > 0 && this.#loaded.size === this.#frames.size;
  }
  mount(containers) {
    this.unmount();
    this.containers = containers;
    addEventListener('message', this.#listener);
    for (const [field, target] of Object.entries(containers)) {
      const container = typeof target === 'string' ? document.getElementById(target) : target;
      if (!container) throw new Error('No element has the id ' + target);
      const frame = document.createElement('iframe');
      frame.src = origin + '/checkout/frame?' + new URLSearchParams({ field, group: this.#group, parent: location.origin });
      frame.title = TITLES[field];
      frame.id = 'spreedly-' + field + '-frame';
      frame.style.cssText = 'display:block;border:0;width:100%;height:' + (field === 'form' ? '440px' : '100%;max-height:48px');
      this.#frames.set(field, frame);
      container.append(frame);
    }
  }
  unmount() {
    removeEventListener('message', this.#listener);
    for (const frame of this.#frames.values()) frame.remove();
    this.#frames.clear();
    this.#loaded.clear();
    this.#busy = false;
  }
  /** With no field, every frame hears it. */
  command(field, command, data) {
    if (!this.isLoaded()) return void this.#waiting.push([field, command, data]);
    for (const [name, frame] of this.#frames) {
      if ([undefined, name].includes(field) || name === 'form') frame.contentWindow.postMessage({ command, data }, origin);
    }
  }
  /** The calls that Hosted Fields and iFrame v1 have in common. */
  calls() {
    const attribute = (name) => (field, value = '') => this.command(field, 'attribute', [name, value]);
    return {
      on: (event, handler) => this.on(event, handler),
      removeHandlers: () => this.removeHandlers(),
      setPlaceholder: attribute('placeholder'),
      setLabel: attribute('aria-label'),
      setTitle: attribute('title'),
      setFieldType: attribute('type'),
      setInputMode: attribute('inputmode'),
      setRequiredAttribute: attribute('required'),
      setNumberFormat: (format) => this.command('number', 'format', format),
      toggleMask: () => this.command(undefined, 'toggleMask'),
      toggleAutoComplete: () => this.command(undefined, 'toggleAutoComplete'),
      transferFocus: (field) => this.command(field, 'focus'),
      resetFields: () => this.command(undefined, 'reset'),
      validate: () => this.command('number', 'validate'),
      reload: () => this.mount(this.containers),
      setRecache: (token, card) => this.setRecache(token, card),
      recache: () => this.submit(),
    };
  }
  get recaching() {
    return this.#recacheToken !== undefined;
  }
  setRecache(token, card) {
    this.#recacheToken = token;
    this.command(undefined, 'recacheMode', card);
    setTimeout(() => this.emit('recacheReady'));
  }
  /** With no card, it recaches. */
  submit(card, params = {}) {
    if (this.recaching === (card !== undefined)) {
      return this.reactions.refused([{ key: 'errors.configuration', message: 'The form is not set up for this call.' }]);
    }
    if (this.#busy) return this.reactions.throttled?.();
    this.#busy = true;
    if (this.recaching) this.command('cvv', 'recache', { auth: this.auth, token: this.#recacheToken });
    else this.command('number', 'tokenize', { auth: this.auth, card, params });
  }
  #receive({ field, type, data }) {
    if (['tokenized', 'recached', 'refused', 'blocked', 'unreachable'].includes(type)) this.#busy = false;
    if (type === 'validation') return this.emit('validation', data);
    if (type === 'blocked') this.emit('validation', data.state);
    if (type !== 'loaded') return this.reactions[type]?.(data);
    this.#loaded.add(field);
    if (!this.isLoaded()) return;
    for (const call of this.#waiting.splice(0)) this.command(...call);
    this.emit('ready');
  }
}

function webSdkFields(auth, extraReactions = {}) {
  for (const name of ['environment_key', 'certificate_token', 'nonce', 'timestamp', 'signature']) {
    if (!auth?.[name]) throw new Error(name + ' is required');
  }
  const fields = new Fields(auth, {
    tokenized: ({ token, succeeded, payment_method }) =>
      fields.emit('tokenGenerated', { message: 'Token generated', tokenResponse: { token, succeeded, payment_method } }),
    recached: ({ payment_method }) =>
      fields.emit('recacheSuccess', { message: 'Recached', token: payment_method.token, payment_method }),
    refused: (errors) => fields.emit('error', { errors }),
    blocked: ({ error }) => fields.emit('error', error.message),
    unreachable: () => fields.emit('error', 'Network error'),
    throttled: () => fields.emit('error', 'A submission is already in progress'),
    cvvCleared: () => fields.emit('error', { message: 'The CVV was cleared. Enter it again.', reason: 'cvv_expired' }),
    field: (state) => fields.emit('fieldStateChange', state),
    ...extraReactions,
  });
  return fields;
}

function paymentElement({ clientSecret, transactionToken }, findContainer) {
  const missing = () => (clientSecret && transactionToken ? undefined : 'clientSecret and transactionToken are required');
  return {
    mount() {
      const container = findContainer();
      const error = missing() ?? (container ? undefined : 'The payment element was not found');
      if (error) return { error };
      container.textContent = 'You will be sent to the sandbox bank.';
      return {};
    },
    async confirmPayment() {
      if (missing()) return { error: missing() };
      location.assign(origin + '/bank/' + encodeURIComponent(transactionToken));
      return {};
    },
  };
}
`;
