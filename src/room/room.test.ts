import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Catalogue } from '../clue/catalogue';
import { checkReferences } from '../clue/references';
import { describeRoom } from '../clue/room';
import { describeWithStandards, example, schemaErrors } from '../clue/testing/standards';
import { writeDocument } from '../clue/write-message';
import { findDevices, remember } from './devices';
import { parseRoom, readRoom, RoomError, writeRoom, type Room } from './file';
import { cameraNames } from './model';
import { newRoom, usualMicrophones, usualOverview } from './template';

const room: Room = {
  ...newRoom(3),
  name: 'Salle à manger',
  language: 'fr',
  overview: usualOverview({ width: 6000 }),
  microphones: usualMicrophones(3),
  people: [{ name: 'Zoë', role: 'chair', x: -1440, y: 2500 }],
  exclusive: [['camera2', 'overview']],
};
const advertise = (survey: Room, absent: string[] = []) =>
  describeRoom({ name: survey.name, cameras: 3, microphone: true, survey, absent })!;
const asXml = (survey: Room) => writeDocument({ kind: 'clueInfo', id: 'room', info: advertise(survey) });

it('reads what it writes, as JSON in any Unicode form and as clueInfo', () => {
  const text = `\uFEFF${writeRoom(room)}`;
  for (const file of [text, Buffer.from(text), Buffer.from(text, 'utf16le')])
    expect(readRoom(file)).toEqual(room);
  expect(readRoom(asXml(room))).toMatchObject(room);
});

it.each([
  [{ version: 2 }, /^version is 2: .*newer/],
  [{ screens: [{ ...room.screens[0], bezel: -1 }] }, /^screens\[0\]\.bezel must be a number/],
  [{ cameras: room.cameras.toReversed() }, /^cameras\[1\]\.area must lie to the right/],
  [{ overview: undefined }, /^exclusive\[0\] names overview/],
  [{ widht: 1 }, /^widht is not a known field/],
])('names the field at fault in %j', (change, message) => {
  expect(() => parseRoom({ ...room, ...change })).toThrow(message);
});

it('refuses any value in any field with nothing but its own error', () => {
  const property = fc.property(fc.constantFrom(...Object.keys(room)), fc.jsonValue(), (key, value) => {
    try {
      expect(parseRoom({ ...room, [key]: value }).version).toBe(1);
    } catch (error) {
      expect(error).toBeInstanceOf(RoomError);
    }
  });
  fc.assert(property, { seed: 4 });
});

it('offers only views that can be sent, whatever is excluded or unplugged', () => {
  const names = cameraNames(room);
  const pairs = names.flatMap((a, i) => names.slice(i + 1).map((b): Room['exclusive'][number] => [a, b]));
  const ids = ['VC0', 'VC1', 'VC2', 'VC-all'];
  const property = fc.property(fc.subarray(pairs), fc.subarray(ids.slice(0, 3)), (exclusive, absent) => {
    const info = advertise({ ...room, exclusive }, absent);
    const catalogue = new Catalogue(info);
    checkReferences(info);
    for (const { captureIds } of catalogue.views.values())
      expect(catalogue.allowsTogether(catalogue.resolve(captureIds))).toBe(true);
    for (const pair of exclusive) {
      const both = catalogue.resolve(pair.map((name) => ids[names.indexOf(name)]!));
      expect(catalogue.allowsTogether(both)).toBe(both.length < 2);
    }
  });
  fc.assert(property, { seed: 4 });
});

it('finds devices again when ids change, and gives an absent one no neighbour', () => {
  const list = (tag: string, ...labels: string[]) =>
    labels.map((label, i) => ({ label, deviceId: tag + i, groupId: `g${tag}${i}` }));
  const before = list('a', 'Cam', 'Wide (046d:085e)', 'Cam');
  const places = before.toReversed().map((device) => remember(device, before));
  const ids = (devices: typeof before) => findDevices(places, devices).map((device) => device?.deviceId);
  expect(ids(list('b', 'Wide', 'Cam', 'Cam'))).toEqual(['b2', 'b0', 'b1']);
  expect(ids(before.slice(0, 2))).toEqual([undefined, 'a1', 'a0']);
});

describeWithStandards('the standards', () => {
  it.each(['rfc8846-s27', 'rfc8846-s28'])('%s imports as a triple room with an overview', (name) => {
    const imported = readRoom(example(name));
    expect([imported.cameras.length, imported.microphones.length, imported.people.length]).toEqual([3, 1, 3]);
    expect(imported.overview).toBeDefined();
  });

  it('accept a measured room', async () => {
    expect(await schemaErrors([asXml(room)])).toEqual([]);
  });
});
