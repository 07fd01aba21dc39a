/** Reads a conference-info document onto a state (RFC 4575 §4.6). The state given is never changed. */
import { childrenNamed, type XmlElement } from '../xml/read';
import { excerpt } from '../xml/syntax';
import type { ConferenceState, Endpoint, Medium, User } from './model';
import {
  CONFERENCE_NAMESPACE,
  DISCONNECTION_METHODS,
  ELEMENT_STATES,
  ENDPOINT_STATUSES,
  JOINING_METHODS,
  MEDIA_STATUSES,
  GUEST_PURPOSE,
  LOBBY_KEYWORDS,
} from './schema';

export interface DocumentHeader {
  entity: string;
  state: (typeof ELEMENT_STATES)[number];
  version?: number;
}

const MAX_VERSION = 2 ** 32 - 1;

export function readHeader(root: XmlElement): DocumentHeader {
  if (root.name !== 'conference-info') throw fault(root, 'is not a conference-info document');
  if (root.namespace !== CONFERENCE_NAMESPACE) {
    throw fault(root, `is in the namespace "${excerpt(root.namespace)}"; expected ${CONFERENCE_NAMESPACE}`);
  }
  const header = { entity: required(root, 'entity'), state: stateOf(root) };
  const version = root.attributes.get('version')?.trim();
  if (version === undefined) return header;
  if (!/^\+?\d+$/.test(version) || Number(version) > MAX_VERSION) {
    throw fault(root, `has the version "${excerpt(version)}"; expected a whole number up to ${MAX_VERSION}`);
  }
  return { ...header, version: Number(version) };
}

/** A deleted conference is inactive and has no users. */
export function readConference(root: XmlElement, before: ConferenceState | null): ConferenceState {
  const { entity, state } = readHeader(root);
  if (state === 'deleted') return { entity, active: false, users: [] };
  const old = state === 'partial' ? before : null;
  const description = child(root, 'conference-description');
  const flags = child(root, 'conference-state');
  return defined({
    entity,
    subject: description ? text(description, 'subject') : old?.subject,
    lobby: description ? readLobby(description) : old?.lobby,
    guestKey: description ? readGuestKey(description) : old?.guestKey,
    active: flags ? flag(flags, 'active') : old?.active,
    locked: flags ? flag(flags, 'locked') : old?.locked,
    users: readUsers(child(root, 'users'), old?.users ?? []),
  });
}

function readLobby(description: XmlElement): boolean | undefined {
  const keywords = text(description, 'keywords')?.split(/\s+/) ?? [];
  if (keywords.includes(LOBBY_KEYWORDS.on)) return true;
  return keywords.includes(LOBBY_KEYWORDS.off) ? false : undefined;
}

function readGuestKey(description: XmlElement): string | undefined {
  const access = children(description, 'service-uris')
    .flatMap((uris) => children(uris, 'entry'))
    .find((entry) => text(entry, 'purpose') === GUEST_PURPOSE);
  return access && /^sips?:[^:@]+:(\w+)@/.exec(text(access, 'uri') ?? '')?.[1];
}

/** The users that a partial document removes by name. */
export function deletedUsers(root: XmlElement): string[] {
  return children(root, 'users')
    .flatMap((users) => children(users, 'user'))
    .filter((user) => stateOf(user) === 'deleted')
    .map((user) => required(user, 'entity'));
}

function readUsers(node: XmlElement | undefined, old: User[]): User[] {
  if (!node) return old;
  const state = stateOf(node);
  if (state === 'deleted') return [];
  return mergeRows(state === 'partial' ? old : [], children(node, 'user'), 'entity', readUser);
}

function readUser(node: XmlElement, entity: string, old?: User): User {
  const roles = child(node, 'roles');
  return defined({
    entity,
    displayText: text(node, 'display-text') ?? old?.displayText,
    roles: roles ? children(roles, 'entry').map((entry) => entry.text.trim()) : (old?.roles ?? []),
    endpoints: mergeRows(old?.endpoints ?? [], children(node, 'endpoint'), 'entity', readEndpoint),
  });
}

function readEndpoint(node: XmlElement, entity: string, old?: Endpoint): Endpoint {
  const referred = child(node, 'referred');
  return defined({
    entity,
    displayText: text(node, 'display-text') ?? old?.displayText,
    status: choice(node, 'status', ENDPOINT_STATUSES) ?? old?.status,
    referredBy: referred ? text(referred, 'by') : old?.referredBy,
    joiningMethod: choice(node, 'joining-method', JOINING_METHODS) ?? old?.joiningMethod,
    disconnectionMethod:
      choice(node, 'disconnection-method', DISCONNECTION_METHODS) ?? old?.disconnectionMethod,
    media: mergeRows(old?.media ?? [], children(node, 'media'), 'id', readMedium),
  });
}

function readMedium(node: XmlElement, id: string): Medium {
  return defined({
    id,
    type: text(node, 'type'),
    label: text(node, 'label'),
    sourceId: text(node, 'src-id'),
    status: choice(node, 'status', MEDIA_STATUSES),
  });
}

/** §4.6 step 3.1. The schema lets a row have no key; no later document can name such a row. */
function mergeRows<Key extends string, Row extends Record<Key, string>>(
  old: readonly Row[],
  nodes: readonly XmlElement[],
  keyName: Key,
  read: (node: XmlElement, key: string, old?: Row) => Row,
): Row[] {
  const rows = new Map<string | symbol, Row>(old.map((row) => [row[keyName] || Symbol(), row]));
  for (const node of nodes) {
    const state = stateOf(node);
    const key = state === 'full' ? (node.attributes.get(keyName)?.trim() ?? '') : required(node, keyName);
    if (state === 'deleted') rows.delete(key);
    else rows.set(key || Symbol(), read(node, key, state === 'partial' ? rows.get(key) : undefined));
  }
  return [...rows.values()];
}

function children(node: XmlElement, name: string): XmlElement[] {
  return childrenNamed(node, CONFERENCE_NAMESPACE, name);
}

function child(node: XmlElement, name: string): XmlElement | undefined {
  const [first, second] = children(node, name);
  if (second) throw fault(second, `is given twice in <${node.name}>`);
  return first;
}

function text(node: XmlElement, name: string): string | undefined {
  return child(node, name)?.text.trim();
}

function choice<T extends string>(node: XmlElement, name: string, allowed: readonly T[]): T | undefined {
  const found = child(node, name);
  return found && oneOf(found, 'value', found.text, allowed);
}

function flag(node: XmlElement, name: string): boolean | undefined {
  const value = choice(node, name, ['true', 'false', '1', '0']);
  return value && (value === 'true' || value === '1');
}

function stateOf(node: XmlElement): DocumentHeader['state'] {
  return oneOf(node, 'state', node.attributes.get('state') ?? 'full', ELEMENT_STATES);
}

function oneOf<T extends string>(node: XmlElement, what: string, value: string, allowed: readonly T[]): T {
  const found = allowed.find((each) => each === value.trim());
  if (found) return found;
  throw fault(node, `has the ${what} "${excerpt(value.trim())}"; expected one of ${allowed.join(', ')}`);
}

function required(node: XmlElement, name: string): string {
  const value = node.attributes.get(name)?.trim();
  if (!value) throw fault(node, `lacks the attribute ${name}`);
  return value;
}

function fault(node: XmlElement, reason: string): Error {
  return new Error(`line ${node.line}: <${excerpt(node.name)}> ${reason}`);
}

function defined<T extends object>(fields: T): T {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;
}
