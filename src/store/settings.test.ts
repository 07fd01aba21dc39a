import { describe, expect, it } from 'vitest';
import { DAMAGED_KEY, loadSettings, saveSettings, SETTINGS_KEY } from './settings';

function storageWith(text?: string) {
  const items = new Map(text === undefined ? [] : [[SETTINGS_KEY, text]]);
  const storage = () => ({
    getItem: (key: string) => items.get(key) ?? null,
    setItem: (key: string, value: string) => void items.set(key, value),
  });
  return { items, storage };
}

describe('saved settings', () => {
  it('are empty on a first visit', () => {
    expect(loadSettings(storageWith().storage)).toEqual({ ok: true, settings: {} });
  });

  it('keep the fields that a change does not name, unknown ones too', () => {
    const { storage } = storageWith('{"version":1,"name":"Zoë","theme":"dusk"}');
    expect(saveSettings(storage, { room: 'dual' })).toBe(true);
    expect(loadSettings(storage)).toMatchObject({ settings: { name: 'Zoë', room: 'dual', theme: 'dusk' } });
  });

  it('are left alone when a newer version wrote them', () => {
    const newer = '{"version":2,"room":{"cameras":4}}';
    const { items, storage } = storageWith(newer);
    expect(loadSettings(storage)).toEqual({ ok: false, fault: 'newer' });
    expect(saveSettings(storage, { name: 'Ann' })).toBe(false);
    expect(items.get(SETTINGS_KEY)).toBe(newer);
  });

  it.each(['', '{', 'null', '[]', '{"version":1,"room":"huge"}'])(
    'are set aside when they read %j',
    (text) => {
      const { items, storage } = storageWith(text);
      expect(loadSettings(storage)).toEqual({ ok: false, fault: 'damaged' });
      saveSettings(storage, { name: 'Ann' });
      expect(items.get(DAMAGED_KEY)).toBe(text);
      expect(loadSettings(storage)).toMatchObject({ settings: { name: 'Ann' } });
    },
  );

  it('do without a storage that the browser blocks', () => {
    const blocked = () => {
      throw new Error('blocked');
    };
    expect(loadSettings(blocked)).toEqual({ ok: false, fault: 'unavailable' });
    expect(saveSettings(blocked, { name: 'Ann' })).toBe(false);
  });
});
