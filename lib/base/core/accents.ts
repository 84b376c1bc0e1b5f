/** Letters that Unicode does not split into a base and an accent. */
const SPELLINGS = new Map(
  'ß=ss ẞ=SS æ=ae Æ=AE œ=oe Œ=OE ø=o Ø=O ł=l Ł=L đ=d Đ=D ð=d Ð=D þ=th Þ=Th ı=i'
    .split(' ')
    .map((pair) => [pair.charAt(0), pair.slice(2)]),
);

/** Latin letters become plain ASCII. Other scripts stay. */
export function withoutAccents(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/g, (letter) => SPELLINGS.get(letter) ?? letter);
}
