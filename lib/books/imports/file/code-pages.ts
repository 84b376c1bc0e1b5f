// The encodings from before Unicode. A file does not say which it is in, so only Windows-1252 is taken on trust.

/** Excel's "CSV (MS-DOS)", which the runtime lacks. Code page 437 has the same lower-case accents. */
const DOS_NAMES = /^(cp|ibm)-?(850|437)$/i;
const DOS_UPPER_HALF =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0';

const LIKELY = ['macintosh', 'cp850', 'windows-1250', 'windows-1254', 'windows-1251'];

/** What Windows-1252 makes of other encodings and of damaged UTF-8, and what no one types in it. */
const NEVER_TYPED = [
  /[\u0080-\u009f‚ƒ†‡ˆ‰]|[ÃÂ][\u00a0-¿]/u,
  /\p{Ll}[À-ÖØ-ÞŒŠŽŸ]|Ž\p{Ll}?(?!\p{L})|\p{Lu}Õ\p{Lu}\p{Ll}/u,
  /\p{L}[¡-©¬¯±³¶¸¹¼-¿÷„‹›˜™]\p{L}|\p{L}[”“•]\p{Ll}|\p{Ll}{3}[³¹£¢¡¤](?!\d)|(?<!\S)[£¥¯]\p{Ll}{2}/u,
  /[À-ÿ]{3}|ø[áí]|[wdvn]ì\p{Ll}|[^aeiou\P{L}]ý[lnkzrm]/u,
];
/** Each is a letter on a Mac or in DOS, and now and then what it seems: Mu–oz, Garc’a, Zo‘, Raœl, Bjšrn. */
const SELDOM_TYPED = [
  /\p{L}[–—…]\p{Ll}|\p{L}‘|\p{Ll}œ(?![ui])|[^aeiouy\P{L}]š[^aeiouy\P{L}]|\p{Ll}\u00a0\p{Ll}{1,3}(?!\p{L})/u,
  /\p{L}{2}(?<!qu|rd)’(?!(s|t|d|m|ll|re|ve)(?!\p{L}))\p{Ll}|(?<!\p{L})([BFGHKPRVZ]’\p{Ll}|D’az\b)/u,
];
/** In a Mac's text these would be capitals, and in DOS's capitals or lines. */
const WINDOWS_ACCENT = /[a-z][àçèéêëîïô]|[éç][a-z]/;

export function isEncoding(name: string): boolean {
  try {
    return DOS_NAMES.test(name) || Boolean(new TextDecoder(name));
  } catch {
    return false;
  }
}

export function tryDecode(bytes: Buffer, encoding: string): string | undefined {
  if (DOS_NAMES.test(encoding))
    return bytes.toString('latin1').replace(/[\x80-\xff]/g, (byte) => DOS_UPPER_HALF.charAt(byte.charCodeAt(0) - 128));
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1, and loses œ, ’ and €.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** Where text that was read as Windows-1252 first looks wrong, if it does. */
export function misreadAt(text: string): number | undefined {
  const signs = WINDOWS_ACCENT.test(text) ? NEVER_TYPED : [...NEVER_TYPED, ...SELDOM_TYPED];
  const places = signs.map((sign) => text.search(sign)).filter((at) => at !== -1);
  return places.length > 0 ? Math.min(...places) : undefined;
}

/** The encodings that make a word of the bytes around `at`, each with that word. */
export function readingsAt(bytes: Buffer, at: number): string[] {
  const letters = (from: number, to: number): string => bytes.toString('latin1', Math.max(0, from), to);
  const before = /[a-z\x80-\xff]*$/i.exec(letters(at - 20, at))?.[0] ?? '';
  const after = /^[a-z\x80-\xff]*/i.exec(letters(at, at + 20))?.[0] ?? '';
  return LIKELY.flatMap((encoding) => {
    const word = tryDecode(Buffer.from(before + after, 'latin1'), encoding) ?? '';
    const isWord = /^(\p{L}’)?(\p{Lu}?\p{Ll}+|\p{Lu}+)$/u.test(word);
    const isOneScript = !/\p{sc=Cyrillic}/u.test(word) || !/[a-z]/i.test(word);
    return isWord && isOneScript ? [`${encoding} if it says ${word}`] : [];
  });
}
