import type { Fields } from '#lib/gateways/sportspay/wire.js';

/** A query can return other people's payments, so names and addresses go too. */
const SECRET_NAME = /PASS|TERMID|MERCH|TOKEN|OTT|KEY|SECUREID|HASH|CARDNUM|CVV|NAME|EMAIL|CUSTID|SIGN|HMAC|SECRET/;
const MARK = '[removed]';
/** Replacing a shorter value wherever it occurs would shred the codes and amounts around it. */
const SEARCHED_LENGTH_MIN = 4;

/** Takes secrets out of raw replies, and leaves their layout, which is what they are saved for. */
export class Scrubber {
  readonly #secrets = new Set<string>();

  learn(...groups: Fields[]): void {
    for (const [name, value] of groups.flatMap((fields) => Object.entries(fields))) {
      if (typeof value === 'object') this.learn(...[value].flat());
      else if (value && value.length >= SEARCHED_LENGTH_MIN && SECRET_NAME.test(name)) {
        for (const form of [value, encodeURIComponent(value), JSON.stringify(value).slice(1, -1)])
          this.#secrets.add(form);
      }
    }
  }

  hide(fields: Fields): Fields {
    return Object.fromEntries(
      Object.entries(fields).map(([name, value]) => [name, value && SECRET_NAME.test(name) ? MARK : value]),
    );
  }

  scrub(text: string): string {
    const longestFirst = [...this.#secrets].sort((a, b) => b.length - a.length);
    return longestFirst
      .reduce((rest, secret) => rest.replaceAll(secret, MARK), text)
      .replace(/\b\d{14,19}\b|\b\d{4}[A-Z\d]{8}\d{4}\b/g, MARK);
  }
}
