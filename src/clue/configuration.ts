/** What a configure may ask of an advertisement. */
import { excerpt } from '../xml/syntax';
import { Catalogue } from './catalogue';
import { ClueError, Code } from './codes';
import type { Capture, CaptureEncoding, ClueInfo, Content } from './model';

/** Why a provider refuses these capture encodings, or undefined where it accepts them. */
export function checkConfiguration(
  info: ClueInfo,
  encodings: readonly CaptureEncoding[],
): ClueError | undefined {
  const catalogue = new Catalogue(info);
  const advertised = new Set(info.encodingGroups.flatMap((group) => group.encodingIds));
  const captures = new Set<Capture>();
  const used = new Set<string>();
  for (const { captureId, encodingId, configuredContent } of encodings) {
    const capture = catalogue.captures.get(captureId);
    if (!capture) return new ClueError(Code.invalidValue, `there is no capture "${excerpt(captureId)}"`);
    if (!advertised.has(encodingId)) {
      return new ClueError(Code.invalidValue, `there is no encoding "${excerpt(encodingId)}"`);
    }
    // RFC 8845 §9.3, §9.1 and §7.1, in that order.
    if (!catalogue.groupOf(capture)?.encodingIds.includes(encodingId)) {
      return new ClueError(Code.conflictingValues, `${captureId} has no encoding group with ${encodingId}`);
    }
    if (used.has(encodingId)) return new ClueError(Code.conflictingValues, `${encodingId} is used twice`);
    if (captures.has(capture))
      return new ClueError(Code.conflictingValues, `${captureId} is asked for twice`);
    const error = configuredContent && checkContent(catalogue, capture, configuredContent);
    if (error) return error;
    used.add(encodingId);
    captures.add(capture);
  }
  if (catalogue.allowsTogether([...captures])) return undefined;
  return new ClueError(Code.conflictingValues, 'no simultaneous set holds all of these captures');
}

function checkContent(catalogue: Catalogue, capture: Capture, content: Content): ClueError | undefined {
  const unknown =
    content.captureIds.find((id) => !catalogue.captures.has(id)) ??
    content.sceneViewIds.find((id) => !catalogue.views.has(id));
  if (unknown !== undefined) {
    return new ClueError(Code.invalidValue, `the configured content "${excerpt(unknown)}" is unknown`);
  }
  // Naming the capture itself (RFC 8847 §10.8) or its whole content (§10.4) chooses no subset.
  const chosen = catalogue.expand(content).filter((member) => member !== capture);
  const offered = new Set(capture.mcc?.content && catalogue.expand(capture.mcc.content));
  const outsider = chosen.find((member) => !offered.has(member));
  if (chosen.length === 0 || (!outsider && chosen.length === offered.size)) return undefined;

  if (!capture.mcc?.allowSubsetChoice || offered.size === 0) {
    return new ClueError(Code.subsetChoiceNotAllowed, `the content of ${capture.id} cannot be chosen`);
  }
  if (outsider) return new ClueError(Code.invalidValue, `${outsider.id} is not part of ${capture.id}`);
  // RFC 8846 §22.3.
  const max = capture.mcc.maxCaptures?.count ?? Infinity;
  if (chosen.length <= max) return undefined;
  return new ClueError(Code.conflictingValues, `${capture.id} holds at most ${max} captures`);
}

/** The entries that carry on under a new advertisement; the same array where all of them do. */
export function surviving(encodings: readonly CaptureEncoding[], info: ClueInfo): readonly CaptureEncoding[] {
  const catalogue = new Catalogue(info);
  const kept = encodings.filter(({ captureId, encodingId }) =>
    catalogue.groupOf(catalogue.captures.get(captureId))?.encodingIds.includes(encodingId),
  );
  return kept.length === encodings.length ? encodings : kept;
}

/** Whether two lists ask for the same, in whatever order. */
export function sameConfiguration(a: readonly CaptureEncoding[], b: readonly CaptureEncoding[]): boolean {
  const key = (list: readonly CaptureEncoding[]) =>
    list
      .map(({ captureId, encodingId, configuredContent: content }) =>
        JSON.stringify([
          captureId,
          encodingId,
          content?.captureIds.toSorted(),
          content?.sceneViewIds.toSorted(),
        ]),
      )
      .sort()
      .join();
  return key(a) === key(b);
}
