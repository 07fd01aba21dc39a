import type { MeetingNews, ReferFailure } from '../../call/meeting-state';
import type { EndpointStatus } from '../../conference/model';
import type { News } from '../../store/notices';

const list = (names: string[]) => new Intl.ListFormat('en-GB').format(names);

function failure(reason: ReferFailure, name: string): string {
  return {
    busy: `${name} is busy. Try again later.`,
    offline: `${name} is not online. Check the address, or send them the link.`,
    declined: `${name} declined the invitation.`,
    'no-answer': `${name} did not answer.`,
    forbidden: `${name} may not be invited to this conference.`,
    cancelled: `The invitation to ${name} was cancelled.`,
    failed: `${name} could not be reached. Try again in a moment.`,
  }[reason];
}

const NOT_ALLOWED: Record<Extract<MeetingNews, { type: 'not-allowed' }>['action'], string> = {
  remove: 'Only the host can remove someone.',
  end: 'Only the host can end the conference for everyone.',
  cancel: 'Only the host, or whoever sent it, can cancel an invitation.',
};

const NOT_ADDED: Record<ReferFailure, string> = {
  busy: 'the other side is busy',
  offline: 'the other side is not online',
  declined: 'the other side declined',
  'no-answer': 'there was no answer',
  forbidden: 'it is not allowed',
  cancelled: 'it was cancelled',
  failed: 'the other side could not be moved',
};

function news(item: News): string | null {
  switch (item.type) {
    case 'established':
      return 'You are in the conference.';
    case 'joined':
      return item.isSelf ? null : `${item.who.name} joined.`;
    case 'left':
      return item.isSelf ? null : `${item.who.name} left.`;
    case 'on-hold':
      return item.isSelf ? 'You are on hold.' : `${item.who.name} is on hold.`;
    case 'back':
      return item.isSelf ? 'You are back.' : `${item.who.name} is back.`;
    case 'invitation-failed':
      return failure(item.reason, item.who.name);
    case 'not-allowed':
      return NOT_ALLOWED[item.action];
    case 'hand-raised':
      return `${item.who.name} raised a hand.`;
    case 'silenced':
      return 'The host muted you. Press Unmute when you want to speak.';
    case 'floor-revoked':
      return 'The host ended your presentation.';
    case 'floor-denied':
      return 'You cannot present just now. Try again in a moment.';
    case 'bad-roster':
      return 'The list of participants could not be read, so it may be out of date.';
    case 'add-failed':
      return `Nobody was added, because ${NOT_ADDED[item.reason]}. Your call goes on.`;
    case 'moved':
      return item.conference
        ? 'Your call has moved into a conference.'
        : `You are now talking to ${item.to.name}.`;
    case 'transferred':
      return `The call was transferred to ${item.to.name}.`;
    case 'transfer-failed':
      return `The call was not transferred, because ${NOT_ADDED[item.reason]}.`;
    case 'display-failed':
      return item.reason === 'unsupported'
        ? 'The video of this call cannot be sent to a display.'
        : `The video stays where it is, because ${NOT_ADDED[item.reason].replace('other side', 'display')}.`;
    case 'display-left':
      return 'The display has left the call. The video is back here.';
  }
}

/** A named conference is `meet-NAME`; any other address of one means nothing to a person. */
export const conferenceName = (user: string): string | undefined =>
  /^meet-(.+)/i.exec(user)?.[1]?.replace(/^./u, (first) => first.toUpperCase());

export const meeting = {
  news,
  untitled: 'Conference',
  title: (user: string) => conferenceName(user) ?? 'Conference',
  incoming: 'invites you to a conference',
  referral: (target: string) => `asks you to join ${target}`,
  alone: 'You are the only one here',
  aloneHint: 'Send this link to the others, or invite them under Participants.',
  awaiting: (names: string[]) => `Waiting for ${list(names)}…`,
  layout: 'Layout',
  layouts: { speaker: 'Speaker', gallery: 'Gallery' },
  pin: (name: string) => `Pin ${name}`,
  unpin: (name: string) => `Unpin ${name}`,
  nameOnHold: (name: string) => `${name} (on hold)`,
  whomToInvite: 'Whom to invite',
  invite: 'Invite',
  cancelInvitation: (name: string) => `Cancel the invitation to ${name}`,
  remove: (name: string) => `Remove ${name}`,
  revoke: (name: string) => `End the presentation of ${name}`,
  lowerHand: (name: string) => `Lower the hand of ${name}`,
  silence: (name: string) => `Silence ${name}`,
  letSpeak: (name: string) => `Let ${name} speak`,
  silenceAll: 'Silence all the others',
  endForAll: 'End for all',
  endQuestion: 'This disconnects everyone.',
  endConfirm: 'End the conference',
  keep: 'Go back',
  addTitle: 'Make this a conference',
  whomToAdd: 'Whom to add',
  add: 'Add',
  addHint: (partner: string) => `${partner} stays with you and is not rung again.`,
  adding: 'Moving into a conference…',
  marks: {
    self: 'You',
    host: 'Host',
    presenting: 'Presenting',
    queued: 'Waiting to present',
    speaking: 'Speaking',
    hand: 'Hand raised',
  },
  statuses: {
    pending: 'Invited',
    'dialing-out': 'Calling…',
    'dialing-in': 'Joining…',
    alerting: 'Ringing…',
    'on-hold': 'On hold',
    connected: 'Connected',
    'muted-via-focus': 'Muted by the host',
    disconnecting: 'Leaving…',
    disconnected: 'Left',
  } satisfies Record<EndpointStatus, string>,
};
