import { element, optionalElement, writeXml, type XmlChild, type XmlNode } from '../xml/write';
import type { ConferenceState, Endpoint, Medium, User } from './model';
import { CONFERENCE_NAMESPACE, GUEST_PURPOSE, LOBBY_KEYWORDS } from './schema';

export { CONFERENCE_INFO_TYPE } from './model';

/** A full document, or with `previous` a partial one that holds only what differs (RFC 4575 §4.4). */
export function writeConferenceInfo(
  state: ConferenceState,
  version: number,
  previous?: ConferenceState,
): string {
  const content = previous
    ? differences(previous, state)
    : [descriptionElement(state), stateElement(state), element('users', state.users.map(userElement))];
  return writeXml(
    element('conference-info', content, {
      xmlns: CONFERENCE_NAMESPACE,
      entity: state.entity,
      state: previous ? 'partial' : 'full',
      version,
    }),
  );
}

function differences(before: ConferenceState, after: ConferenceState): XmlChild[] {
  const changed = (old: XmlChild, next: XmlNode) =>
    JSON.stringify(old) === JSON.stringify(next) ? undefined : next;
  const known = new Map(before.users.map((user) => [user.entity, userElement(user)]));
  const staying = new Set(after.users.map(({ entity }) => entity));
  const users = [
    ...after.users.flatMap((user) => changed(known.get(user.entity), userElement(user)) ?? []),
    ...[...known.keys()]
      .filter((entity) => !staying.has(entity))
      .map((entity) => element('user', [], { entity, state: 'deleted' })),
  ];
  return [
    changed(descriptionElement(before), descriptionElement(after)),
    changed(stateElement(before), stateElement(after)),
    users.length > 0 ? element('users', users, { state: 'partial' }) : undefined,
  ];
}

function descriptionElement({ entity, subject, lobby, guestKey }: ConferenceState): XmlNode {
  const access = [element('uri', entity.replace('@', `:${guestKey}@`)), element('purpose', GUEST_PURPOSE)];
  return element('conference-description', [
    optionalElement('subject', subject),
    lobby === undefined ? undefined : element('keywords', LOBBY_KEYWORDS[lobby ? 'on' : 'off']),
    guestKey === undefined ? undefined : element('service-uris', [element('entry', access)]),
  ]);
}

function stateElement({ active, locked }: ConferenceState): XmlNode {
  return element('conference-state', [optionalElement('active', active), optionalElement('locked', locked)]);
}

function userElement({ entity, displayText, roles, endpoints }: User): XmlNode {
  const entries = roles.map((role) => element('entry', role));
  return element(
    'user',
    [
      optionalElement('display-text', displayText),
      optionalElement('roles', entries),
      ...endpoints.map(endpointElement),
    ],
    { entity, state: 'full' },
  );
}

function endpointElement(endpoint: Endpoint): XmlNode {
  const { entity, referredBy } = endpoint;
  return element(
    'endpoint',
    [
      optionalElement('display-text', endpoint.displayText),
      referredBy === undefined ? undefined : element('referred', [element('by', referredBy)]),
      optionalElement('status', endpoint.status),
      optionalElement('joining-method', endpoint.joiningMethod),
      optionalElement('disconnection-method', endpoint.disconnectionMethod),
      ...endpoint.media.map(mediumElement),
    ],
    { entity },
  );
}

function mediumElement({ id, type, label, sourceId, status }: Medium): XmlNode {
  return element(
    'media',
    [
      optionalElement('type', type),
      optionalElement('label', label),
      optionalElement('src-id', sourceId),
      optionalElement('status', status),
    ],
    { id },
  );
}
