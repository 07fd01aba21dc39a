export * from '../../exports/playwright/sound';
