/** `triptych/playwright`: what a test with several tabs needs. */
export * from './browser';
export * from './fixture';
export * from './pictures';
export * from './probe';
export * from './site';
export * from './sound';
export * from './wire';
