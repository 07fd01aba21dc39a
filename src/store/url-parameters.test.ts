import { describe, expect, it } from 'vitest';
import { linkTo, readParameters } from './url-parameters';

describe('URL parameters', () => {
  it('are read into typed values', () => {
    expect(readParameters('?user=ann&name=Ann+李&call=bob&room=Triple&screens=2&height=360&demo=1')).toEqual({
      parameters: {
        user: 'ann',
        name: 'Ann 李',
        call: 'bob',
        room: 'triple',
        screens: 2,
        height: 360,
        demo: true,
      },
      bad: [],
    });
  });

  it('count as absent when empty or unknown', () => {
    expect(readParameters('?user=&room=&server=elsewhere')).toEqual({ parameters: {}, bad: [] });
  });

  it.each([
    ['user', 'ann@example.org'],
    ['room', 'quad'],
    ['screens', '0'],
    ['screens', '1.5'],
    ['height', '99999'],
    ['demo', 'yes'],
  ])('report and leave out %s=%s', (name, value) => {
    expect(readParameters(`?${name}=${value}`)).toEqual({ parameters: {}, bad: [{ name, value }] });
  });

  it('let no line break into a name', () => {
    expect(readParameters('?name=Ann%0AVia:x').parameters.name).toBe('Ann Via:x');
  });

  it('of this tab stay out of a link', () => {
    expect(linkTo('https://example.org/app/?user=ann#top', { call: '+49', demo: true })).toBe(
      'https://example.org/app/?call=%2B49&demo=1',
    );
  });
});
