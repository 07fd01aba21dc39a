/** A conference-info document, as data and in plain words. */
import { statusOf } from '../../src/conference/changes';
import type { Endpoint, Medium, User } from '../../src/conference/model';
import { deletedUsers, readConference, readHeader } from '../../src/conference/read';
import type { XmlElement } from '../../src/xml/read';
import { indent, phrase, quoted, section } from './explain';

export function readConferenceDocument(root: XmlElement) {
  return {
    kind: root.name,
    ...readHeader(root),
    ...readConference(root, null),
    deletedUsers: deletedUsers(root),
  };
}

export function explainConference(document: ReturnType<typeof readConferenceDocument>): string[] {
  const { entity, state, version, subject, active, locked, users } = document;
  return [
    phrase(
      `conference-info for ${entity}`,
      state,
      version !== undefined && `version ${version}`,
      quoted(subject),
      active !== undefined && (active ? 'active' : 'not active'),
      locked && 'locked',
    ),
    ...section('Users', users.flatMap(explainUser)),
    ...section('Deleted users', document.deletedUsers),
  ];
}

function explainUser(user: User): string[] {
  const { entity, displayText, roles, endpoints } = user;
  const status = endpoints.some((endpoint) => endpoint.status) && statusOf(user);
  return [
    phrase(entity || 'No URI', quoted(displayText), roles.join(', '), status),
    ...indent(endpoints.flatMap(explainEndpoint)),
  ];
}

function explainEndpoint(endpoint: Endpoint): string[] {
  const { entity, displayText, status, joiningMethod, disconnectionMethod, referredBy, media } = endpoint;
  const invited = referredBy && `invited by ${referredBy}`;
  return [
    phrase(
      `Endpoint ${entity}`.trim(),
      quoted(displayText),
      status,
      joiningMethod,
      disconnectionMethod,
      invited,
    ),
    ...indent(media.map(explainMedium)),
  ];
}

function explainMedium({ id, type, label, sourceId, status }: Medium): string {
  return phrase(`Media ${id}`, type, label && `label ${label}`, sourceId && `source ${sourceId}`, status);
}
