import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { afterAll, describe, expect, it } from 'vitest';
import { room } from '../../src/clue/testing/advertisements';
import { describeWithStandards, examplePath, examplePaths } from '../../src/clue/testing/standards';
import { writeDocument } from '../../src/clue/write-message';
import { inspect } from './index';

const folder = mkdtempSync(join(tmpdir(), 'inspect-'));
afterAll(() => rmSync(folder, { recursive: true }));

const document = (name: string, encoding = 'UTF-8') =>
  writeDocument({ kind: 'clueInfo', id: 'room', info: room(3, name) }).replace('UTF-8', encoding);

function run(content: string | Buffer, json = false): Promise<string> {
  const file = join(folder, 'input.xml');
  writeFileSync(file, content);
  return inspect(file, { screens: 3, json });
}

describe('inspect', () => {
  it.each(['UTF-8', 'UTF-16LE', 'UTF-16BE', 'UTF-32LE', 'UTF-32BE'])(
    'reads %s with and without a mark',
    async (encoding) => {
      for (const addBOM of [true, false]) {
        const bytes = iconv.encode(document('Zoë 😀\uFFFD', encoding), encoding, { addBOM });
        expect(await run(bytes)).toContain('Zoë 😀\uFFFD');
      }
    },
  );

  it.each([
    ['ISO-8859-1', 'Zoë'],
    ['windows-1251', 'Зал'],
    ['Shift_JIS', '会議室'],
  ])('reads declared %s', async (encoding, name) => {
    expect(await run(iconv.encode(document(name, encoding), encoding))).toContain(name);
  });

  it('reads declared ISO-2022-JP', async () => {
    const pieces = document('@@', 'ISO-2022-JP').split('@@');
    expect(await run(pieces.join('\x1b$B2q5D<<\x1b(B'))).toContain('会議室');
  });

  it.each([
    [Buffer.from(document('Zoë'), 'latin1'), /line 2: the bytes are not valid UTF-8/],
    [document('A', 'klingon'), /"klingon" is not supported/],
    [document('A').replace('<x>0', '\n<x>zero'), /line 3: <x> is "zero"/],
    ['<html/>', /<html> is not a CLUE message/],
    ['', /empty/],
  ])('names the cause of bad input %#', async (content, cause) => {
    await expect(run(content)).rejects.toThrow(cause);
  });

  it('names a missing file, an oversized one and a bad number of screens', async () => {
    await expect(inspect(join(folder, 'absent'), { screens: 3, json: false })).rejects.toThrow(
      /no such file/,
    );
    await expect(run(Buffer.alloc(5_000_000, ' '))).rejects.toThrow(/larger than/);
    await expect(inspect(folder, { screens: 0, json: false })).rejects.toThrow(/screens/);
  });

  it('escapes what a terminal would obey, without changing the meaning of JSON', async () => {
    const name = 'a\u009b2J\u202eb';
    expect(await run(document(name))).toContain('a\\u009b2J\\u202eb');
    const json = await run(document(name), true);
    expect(json).not.toContain('\u009b');
    expect(JSON.parse(json)).toMatchObject({ people: [{ information: { fullName: name } }] });
  });
});

describeWithStandards('inspect on the examples', () => {
  it('explains each of them', async () => {
    for (const path of examplePaths('rfc884')) {
      const { kind } = JSON.parse(await inspect(path, { screens: 3, json: true })) as { kind: string };
      expect(await inspect(path, { screens: 3, json: false })).toMatch(new RegExp(`^CLUE ${kind}\\b`));
    }
  });

  it.each([
    ['rfc8847-s10.3', 'advertisement', [['VC0'], ['VC1'], ['VC2']]],
    ['rfc8846-s24.1', 'clueInfo', [[], [], []]],
  ])('gives the selection for %s', async (name, kind, screens) => {
    const output: unknown = JSON.parse(await inspect(examplePath(name), { screens: 3, json: true }));
    expect(output).toMatchObject({ kind, screens, audio: ['AC0'] });
  });
});

describeWithStandards('inspect on conference-info', () => {
  it('lists the users of a full and of a partial document', async () => {
    const read = async (name: string): Promise<unknown> =>
      JSON.parse(await inspect(examplePath(name), { screens: 3, json: true }));
    const bob = { entity: 'sip:bob@example.com' };
    expect(await read('rfc4575-s7.1')).toMatchObject({
      kind: 'conference-info',
      users: [bob, { entity: 'sip:alice@example.com' }],
    });
    expect(await read('rfc4575-s7.2')).toMatchObject({ state: 'partial', users: [bob] });
    expect(await inspect(examplePath('rfc4575-s7.1'), { screens: 3, json: false })).toContain(
      'sip:alice@example.com, "Alice", connected',
    );
  });
});
