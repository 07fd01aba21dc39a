import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readXml } from '../xml/read';
import { readDocument, readMessage } from './read-message';
import { describeRoom } from './room';
import { anyInfo, room } from './testing/advertisements';
import { parsed, written } from './testing/peers';
import { describeWithStandards, example, exampleInfo, examplePaths, schemaErrors } from './testing/standards';
import { writeDocument } from './write-message';

describe('the codec', () => {
  const triple = written(7, { kind: 'advertisement', info: room(3) });

  it('reads back whatever it writes', () => {
    fc.assert(
      fc.property(anyInfo, (info) => {
        expect(parsed(written(1, { kind: 'advertisement', info }))).toEqual({
          kind: 'advertisement',
          version: '1.0',
          sequence: 1,
          info,
        });
      }),
      { seed: 1 },
    );
  });

  it('goes by namespace, and ignores what it does not know', () => {
    const foreign = '<x:priority xmlns:x="urn:example">high</x:priority><future/>';
    const text = triple
      .replace(/(<\/?)p:/g, '$1q:')
      .replace('xmlns:p', 'xmlns:q')
      .replace('<individual>', `${foreign}$&`);
    expect(parsed(text)).toEqual(parsed(triple));
  });

  it.each([
    ['<captureSceneIDREF>CS1</captureSceneIDREF>', '', 301],
    ['ns:clue-protocol', 'ns:other', 301],
    ['<view>', '<view/><view>', 301],
    ['<x>0</x>', '<x>1,5</x>', 302],
    ['protocol="CLUE"', 'protocol="clue"', 302],
    ['>EG0</encGroupIDREF>', '>CS1</encGroupIDREF>', 302],
    ['>VC2</mediaCaptureIDREF>', '>VC9</mediaCaptureIDREF>', 302],
    ['captureID="VC1"', 'captureID="VC0"', 303],
    ['<individual>', '<policy>SoundLevel:0</policy><individual>', 303],
  ])('refuses %s changed to "%s" with %i', (from, to, code) => {
    expect(readMessage(triple.replace(from, to))).toMatchObject({
      kind: 'advertisement',
      sequence: 7,
      error: { code },
    });
  });

  it('describes no room that has nothing to offer', () => {
    expect(describeRoom({ name: 'A', cameras: 0, microphone: false })).toBeNull();
  });
});

describeWithStandards('the codec against the standards', () => {
  it('reads every example and writes it again in valid form, with nothing lost', async () => {
    const documents = examplePaths('rfc884').map((path) => readDocument(readXml(readFileSync(path, 'utf8'))));
    const rewritten = documents.map(writeDocument);
    expect(documents).toHaveLength(12);
    expect(rewritten.map((text) => readDocument(readXml(text)))).toEqual(documents);
    expect(await schemaErrors(rewritten)).toEqual([]);
  });

  it('reads the values that the examples print', () => {
    const info = exampleInfo('rfc8847-s10.6');
    expect(info.captures.find(({ id }) => id === 'VC7')).toMatchObject({
      mcc: { content: { captureIds: ['VC3', 'VC5', 'VC6'] }, maxCaptures: { count: 3, exact: true } },
      priority: 3,
      languages: ['it'],
      spatial: { area: { topRight: { x: 3, y: 20, z: 11 } } },
    });
    expect(info.simultaneousSets[0]).toMatchObject({ captureIds: ['VC3', 'VC7'], sceneViewIds: ['SE1'] });
    expect(info.people.map(({ information }) => information?.fullName)).toEqual(['Bob', 'Alice', 'Ciccio']);
    expect(parsed(example('rfc8847-s10.1'))).toMatchObject({
      sequence: 51,
      supportedVersions: ['1.4', '2.7'],
    });
  });

  it('writes valid advertisements for rooms and for arbitrary models', async () => {
    const rooms = [room(0), room(1, ''), room(2, '<A & "B">\u0007'), room(3)];
    const infos = [...rooms, ...fc.sample(anyInfo, { seed: 1, numRuns: 25 })];
    expect(await schemaErrors(infos.map((info) => written(1, { kind: 'advertisement', info })))).toEqual([]);
  });

  it('uses a validator that does find faults', async () => {
    expect(await schemaErrors([example('rfc8847-s10.3')])).toHaveLength(1);
  });
});
