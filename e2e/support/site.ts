export * from '../../exports/playwright/site';
