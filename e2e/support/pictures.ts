export * from '../../exports/playwright/pictures';
