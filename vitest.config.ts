import { defineConfig } from 'vitest/config';

/** These keep state in their modules, or replace a global, so each file gets a process of its own. */
const ALONE = [
  'src/{components,store,media}/**/*.test.{ts,tsx}',
  'server/cli.test.ts',
  'server/focus/media/werift-engine.test.ts',
];

/** A minute of pure computing on a fake clock. `npm test` runs it in the time that the browser tests leave idle. */
const MODEL = 'src/call/model.test.ts';

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'model', include: [MODEL] } },
      { extends: true, test: { name: 'alone', include: ALONE } },
      {
        extends: true,
        // Loading JsSIP and werift anew for each file would double the run.
        test: {
          name: 'together',
          include: ['{src,server,scripts}/**/*.test.ts'],
          exclude: [MODEL, ...ALONE],
          isolate: false,
        },
      },
    ],
    // Only to end a test that hangs: no test may depend on the machine's speed.
    testTimeout: 60_000,
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
  },
});
