export * from '../../exports/playwright/probe';
