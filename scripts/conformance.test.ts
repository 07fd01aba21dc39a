import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const inProject = (path: string) => new URL(`../${path}`, import.meta.url);
const page = readFileSync(inProject('docs/conformance.md'), 'utf8');
const citations = [...page.matchAll(/`([^`]+\.ts)` “([^”]+)”/g)];

function hasTest(file: string, name: string): boolean {
  if (!existsSync(inProject(file))) return false;
  const source = readFileSync(inProject(file), 'utf8').replace(/\(\s+/g, '(');
  return ["'", '"', '`'].some((quote) => source.includes(`(${quote}${name}${quote},`));
}

test('every test that the conformance page cites exists', () => {
  expect(citations).not.toHaveLength(0);
  expect(citations).toHaveLength(page.split('“').length - 1);
  const missing = citations.filter(([, file = '', name = '']) => !hasTest(file, name));
  expect(missing.map(([citation]) => citation)).toEqual([]);
});

test('every clause has a test, or says why not', () => {
  const rows = page.slice(page.indexOf('\n## ')).match(/^\| .*/gm) ?? [];
  const settled = /“|\*\*(Beyond a browser|Not done|Not tested)|Shown by|\| ---/;
  expect(rows).not.toHaveLength(0);
  expect(rows.filter((row) => !settled.test(row))).toEqual([]);
});
