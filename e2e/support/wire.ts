export * from '../../exports/playwright/wire';
