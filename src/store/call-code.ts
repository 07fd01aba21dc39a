/** What a call needs only once it is up, and the first page does without. */
export { meet } from '../call/meeting';
export { select } from '../layout/select';
