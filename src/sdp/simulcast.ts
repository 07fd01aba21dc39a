/**
 * Chromium starts every layer that a remote description does not mark as paused (RFC 8853 §5.1). So those that we
 * have stopped are marked before it sees one. This works on the text, to spare every description a second parse.
 */
export function markPausedLayers(sdp: string, pausedRids: (mid: string) => readonly string[]): string {
  const mark = (section: string): string =>
    section.replace(/(?<=^a=simulcast:recv )\S+/m, (list) => {
      const paused = pausedRids(/^a=mid:(\S+)/m.exec(section)?.[1] ?? '');
      return list.replace(/~?([\w-]+)/g, (_, rid: string) => (paused.includes(rid) ? `~${rid}` : rid));
    });
  return sdp
    .split(/^(?=m=)/m)
    .map(mark)
    .join('');
}
