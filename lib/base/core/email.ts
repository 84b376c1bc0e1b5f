// An address as people paste it: from a mail program, a web page or the end of a sentence.

const PASTED_LENGTH_MAX = 400;
const INVISIBLE = /[\p{Cf}\p{Default_Ignorable_Code_Point}]|(?!\s)\p{Cc}/gu;
const NAME_AND_ADDRESS = /^[^<>@]*<([^<>]+)>[\s;,.]*$/;
const REMARK = /(?<=@.+)[([][^()[\]@]*[)\]]/g;
const LITTER_AROUND = /^(?:[\s;,:"“”‘«([]|mailto:)+|[\s;,.:!?*/"'“”’»)\]]+$/gi;

/** Takes away only what can be no part of the address. What is left may still not be one. */
export function cleanEmail(typed: string): string {
  if (typed.length > PASTED_LENGTH_MAX) return typed;
  const visible = typed.replace(INVISIBLE, '').replace('＠', '@').trim();
  return (NAME_AND_ADDRESS.exec(visible)?.[1] ?? visible)
    .replace(/^(mailto:[^?@]+@[^?]+)\?.*/i, '$1')
    .replace(/^'(.+)'[;,.]?$/, '$1')
    .replace(REMARK, '')
    .replace(LITTER_AROUND, '');
}

/** Also true of an address that was stored before it was cleaned. */
export const isSameEmail = (a: string, b: string): boolean =>
  cleanEmail(a).toLowerCase() === cleanEmail(b).toLowerCase();
