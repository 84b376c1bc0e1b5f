import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, it } from 'vitest';

const read = (path: string) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');

/** The ways to make a problem, and which argument is its code. */
const CODE_ARGUMENTS = { Problem: 1, unavailable: 0, wrongState: 1, invalid: 2, invalidFields: 1 };

function codesIn(node: ts.Node, isCode = false): string[] {
  if (ts.isStringLiteral(node)) return isCode ? [node.text] : [];
  const isCall = ts.isCallExpression(node) || ts.isNewExpression(node);
  const argument = isCall && node.arguments?.[CODE_ARGUMENTS[node.expression.getText()]];
  const isChosen = (child) => isCode && ts.isConditionalExpression(node) && child !== node.condition;
  const codes = [];
  node.forEachChild((child) => void codes.push(...codesIn(child, child === argument || isChosen(child))));
  return codes;
}

// The client has codes of its own, and a payer's page shows none.
const files = readdirSync(new URL('../../../lib', import.meta.url), { recursive: true })
  .filter((name) => name.endsWith('.ts') && !/^(client|payers\/pages)/.test(name))
  .map((name) => ts.createSourceFile(name, read(`lib/${name}`), ts.ScriptTarget.Latest, true));

const listed = read('docs/integrating/errors.md')
  .split('\n')
  .filter((line) => /^\| \d/.test(line))
  .flatMap((row) => row.split('|')[2].match(/\w+/g));

it('lists in the manual every code that is spelled out in a refusal', () => {
  const raised = new Set(files.flatMap((file) => codesIn(file)));
  expect(raised).toContain('refund_too_large');
  expect([...raised].filter((code) => !listed.includes(code))).toEqual([]);
});

it('lists no code that Dues lacks', () => {
  // These four are put together from an attempt's kind and status.
  const composed = /^(payment|refund)_(declined|failed)$/;
  const isInSource = (code) => files.some(({ text }) => text.includes(`'${code}'`));
  expect(listed.filter((code) => !composed.test(code) && !isInSource(code))).toEqual([]);
});
