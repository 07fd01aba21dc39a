export type MediaKind = 'audio' | 'video';

export type Direction = 'sendrecv' | 'sendonly' | 'recvonly' | 'inactive';
