/** Stands in for the vendor's `InterPay` script. */
export const BROWSER_LIBRARY = String.raw`'use strict';
globalThis.InterPay = class InterPay {
  validate(apiKey, cardData) {
    const { CARDNUM = '', CARDEXPMM = '', CARDEXPYYYY = '', CARDCVV = '' } = cardData ?? {};
    const check = (isvalid, message) => ({ isvalid, message: isvalid ? '' : message });
    const sum = Array.from(String(CARDNUM), Number)
      .reverse()
      .reduce((total, digit, i) => total + (i % 2 === 0 ? digit : digit * 2 - (digit > 4 ? 9 : 0)), 0);
    const fields = {
      apikey: check(/^@[0-9A-F]{64}$/.test(apiKey), 'Invalid API key'),
      cardnum: check(/^\d{12,19}$/.test(CARDNUM) && sum % 10 === 0, 'Invalid card number'),
      cardexp: check(/^(0[1-9]|1[0-2])$/.test(CARDEXPMM) && /^20\d\d$/.test(CARDEXPYYYY), 'Invalid expiry date'),
      cardcvv: check(/^\d{3,4}$/.test(CARDCVV), 'Invalid CVV'),
    };
    const datavalid = Object.values(fields).every((field) => field.isvalid);
    return { tokenized: false, text: datavalid ? 'DATA VALID' : 'INVALID DATA', datavalid, ...fields };
  }

  async tokenize(host, apiKey, cardData, callback) {
    const result = { ...this.validate(apiKey, cardData), ott: '' };
    if (result.datavalid) {
      const query = new URLSearchParams({
        APIKEY: apiKey,
        CARDNUM: cardData.CARDNUM,
        CARDEXP: cardData.CARDEXPMM + String(cardData.CARDEXPYYYY).slice(2),
        CARDCVV: cardData.CARDCVV,
      });
      try {
        const response = await fetch(host.replace(/\/+$/, '') + '/api/HOSTPYMT/ott?' + query);
        const reply = await response.json();
        Object.assign(result, { tokenized: reply.CODE === '0000', text: reply.TEXT, ott: reply.OTT });
      } catch {
        result.text = 'NETWORK ERROR';
      }
    }
    callback?.(result);
    return result;
  }
};
`;
