import { en } from './en';

/** The shape that every language has. */
export type Catalogue = typeof en;

export const text: Catalogue = en;
