import { constants, publicEncrypt } from 'node:crypto';
import { escapeMarkup } from './markup.js';

type Variables = Map<string, string>;
type Node = string | { name: string; raw: boolean } | { name: string; children: Node[] };

const TAG = /\{\{\{\s*([\w.]+)\s*\}\}\}|\{\{\s*([#/]?)\s*([\w.]+)\s*\}\}/g;
const NESTING_MAX = 20;

export class TemplateError extends Error {}

function parseTemplate(template: string): Node[] {
  const root = { name: '', children: [] as Node[] };
  const open = [root];
  let position = 0;
  for (const match of template.matchAll(TAG)) {
    const [tag, rawName, sign, plainName] = match;
    const name = rawName ?? plainName ?? '';
    const { children } = open.at(-1) ?? root;
    children.push(template.slice(position, match.index));
    position = match.index + tag.length;
    if (sign === '#') {
      const section = { name, children: [] };
      children.push(section);
      if (open.push(section) > NESTING_MAX) throw new TemplateError('The template is nested too deeply.');
    } else if (sign !== '/') children.push({ name, raw: rawName !== undefined });
    else if (open.pop()?.name !== name) throw new TemplateError(`The template closes ${name}, which is not open.`);
  }
  if (open.length > 1) throw new TemplateError(`The template does not close ${open.at(-1)?.name}.`);
  return [...root.children, template.slice(position)];
}

function splitArgument(content: string): [string, string] {
  const comma = content.indexOf(',');
  if (comma < 0) throw new TemplateError('A template function lacks its argument.');
  return [content.slice(0, comma), content.slice(comma + 1)];
}

function formatDate(content: string): string {
  const [format, date] = splitArgument(content);
  const [, Y = '', m, d, H = '00', M = '00', S = '00'] =
    /(\d{4})-(\d\d)-(\d\d)(?:.(\d\d):(\d\d):(\d\d))?/.exec(date) ?? [];
  const parts: Record<string, string | undefined> = { Y, y: Y.slice(2), m, d, H, M, S, F: `${Y}-${m}-${d}`, '%': '%' };
  return Y === '' ? '' : format.replace(/%(.)/g, (whole, letter: string) => parts[letter] ?? whole);
}

function formatText(content: string): string {
  const [format, text] = splitArgument(content);
  return format.replace(/%(-?)(\d{0,4})(?:\.(\d+))?s/, (_, left: string, width: string, most?: string) => {
    const cut = most === undefined ? text : text.slice(0, Number(most));
    return left === '' ? cut.padStart(Number(width)) : cut.padEnd(Number(width));
  });
}

function encrypt(content: string): string {
  const [key, rest] = splitArgument(content);
  try {
    return publicEncrypt({ key, padding: constants.RSA_PKCS1_PADDING }, Buffer.from(splitArgument(rest)[1])).toString(
      'base64',
    );
  } catch (cause) {
    throw new TemplateError('The rsa function could not use its key.', { cause });
  }
}

function applyFunction(name: string, content: string, variables: Variables): string {
  switch (name) {
    case 'format_date':
      return formatDate(content);
    case 'format_text':
      return formatText(content);
    case 'base64':
      return Buffer.from(content).toString('base64');
    case 'rsa':
      return encrypt(content);
    case 'card_type_mapping': {
      const pairs = content.split(',').map((pair) => pair.trim().split(':'));
      return pairs.find(([brand]) => brand === variables.get('credit_card_type'))?.[1] ?? '';
    }
    default:
      throw new TemplateError(`The template function ${name} is unknown.`);
  }
}

function renderNodes(nodes: Node[], variables: Variables, cards: Variables[]): string {
  const render = (node: Node): string => {
    if (typeof node === 'string') return node;
    if ('raw' in node) {
      const value = variables.get(node.name) ?? '';
      return node.raw ? value : escapeMarkup(value);
    }
    if (node.name !== 'payment_methods')
      return applyFunction(node.name, renderNodes(node.children, variables, cards), variables);
    return cards.map((card) => renderNodes(node.children, new Map([...variables, ...card]), [])).join('');
  };
  return nodes.map(render).join('');
}

/** Unlike Mustache proper, this keeps the newline after a section tag, as the vendor does. */
export function renderTemplate(template: string, variables: Variables, cards: Variables[]): string {
  return renderNodes(parseTemplate(template), variables, cards);
}
