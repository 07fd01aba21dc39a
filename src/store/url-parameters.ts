import { ROOM_SIZES, type RoomSize } from './settings';

export const SCREENS = { min: 1, max: 6 };
export const HEIGHT = { min: 90, max: 2160 };
export const MAX_NAME_LENGTH = 80;

export interface UrlParameters {
  user?: string;
  name?: string;
  call?: string;
  /** The key that lets someone without an account into the conference that `call` names. */
  guest?: string;
  room?: RoomSize;
  screens?: number;
  height?: number;
  demo?: boolean;
}

export type ParameterName = keyof UrlParameters;

export interface BadParameter {
  name: ParameterName;
  value: string;
}

const wholeNumber = (range: { min: number; max: number }) => (text: string) =>
  /^\d+$/.test(text) && Number(text) >= range.min && Number(text) <= range.max ? Number(text) : undefined;

export const isUser = (text: string): boolean => /^[\w.!~*'()+-]{1,64}$/.test(text);

/** A line break in a name would end its SIP header. */
export const cleanName = (text: string): string =>
  [...text.replace(/\p{Cc}/gu, ' ')].slice(0, MAX_NAME_LENGTH).join('');

export function readParameters(search: string): { parameters: UrlParameters; bad: BadParameter[] } {
  const query = new URLSearchParams(search);
  const bad: BadParameter[] = [];
  function read<T>(name: ParameterName, parse: (text: string) => T | undefined): T | undefined {
    const value = query.get(name)?.trim();
    if (!value) return undefined;
    const parsed = parse(value);
    if (parsed === undefined) bad.push({ name, value });
    return parsed;
  }
  const parameters = {
    user: read('user', (text) => (isUser(text) ? text : undefined)),
    name: read('name', cleanName),
    call: read('call', (text) => text),
    guest: read('guest', (text) => (/^\w{1,64}$/.test(text) ? text : undefined)),
    room: read('room', (text) => ROOM_SIZES.find((size) => size === text.toLowerCase())),
    screens: read('screens', wholeNumber(SCREENS)),
    height: read('height', wholeNumber(HEIGHT)),
    demo: read('demo', (text) => (/^[01]$/.test(text) ? text === '1' : undefined)),
  };
  return { parameters, bad };
}

/** The address of `page` with these parameters and no others. */
export function linkTo(page: string, { demo, ...rest }: UrlParameters): string {
  const url = new URL(page);
  url.search = url.hash = '';
  for (const [name, value] of Object.entries({ ...rest, demo: demo ? 1 : undefined })) {
    if (value !== undefined) url.searchParams.set(name, String(value));
  }
  return url.href;
}
