/** RFC 8847 §5.7. */
export const Code = {
  success: 200,
  lowLevelError: 300,
  badSyntax: 301,
  invalidValue: 302,
  conflictingValues: 303,
  semanticErrors: 400,
  versionNotSupported: 401,
  invalidSequencing: 402,
  invalidIdentifier: 403,
  advertisementExpired: 404,
  subsetChoiceNotAllowed: 405,
} as const;

export type ErrorCode = Exclude<(typeof Code)[keyof typeof Code], 200>;

const REASONS: Record<ErrorCode, string> = {
  300: 'Low-level request error',
  301: 'Bad syntax',
  302: 'Invalid value',
  303: 'Conflicting values',
  400: 'Semantic errors',
  401: 'Version not supported',
  402: 'Invalid sequencing',
  403: 'Invalid identifier',
  404: 'Advertisement expired',
  405: 'Subset choice not allowed',
};

/** Why a document or request is refused, with the response code that says so. */
export class ClueError extends Error {
  override readonly name = 'ClueError';

  constructor(
    readonly code: ErrorCode,
    reason: string,
    line?: number,
  ) {
    super(line === undefined ? reason : `line ${line}: ${reason}`);
  }
}

export interface Outcome {
  code: number;
  reason?: string;
}

/** The response code and reason string for a refusal, or for success where there is none. */
export function outcomeOf(error?: ClueError): Outcome {
  if (!error) return { code: Code.success, reason: 'Success' };
  return { code: error.code, reason: `${REASONS[error.code]}: ${error.message}`.slice(0, 300) };
}

export function isSuccess({ code }: Outcome): boolean {
  return code >= 200 && code < 300;
}

export function describeOutcome({ code, reason }: Outcome): string {
  return reason ? `${code} ${reason}` : String(code);
}
