import { ESLint } from 'eslint';
import { beforeAll, describe, expect, it } from 'vitest';

const eslint = new ESLint();

async function brokenRules(filePath: string, code: string) {
  const [result] = await eslint.lintText(code, { filePath });
  return result?.messages.map((message) => message.ruleId);
}

describe('the layer rule', () => {
  // Loading the TypeScript parser takes seconds.
  beforeAll(() => eslint.calculateConfigForFile('src/main.tsx'), 60_000);

  it.each([
    ['src/clue/a.ts', "import '../call/state';"],
    ['src/clue/deep/a.ts', "export * from '../../store/call';"],
    ['src/sip/a.ts', "void import('../sdp/types');"],
    ['src/sip/a.ts', "export type A = import('../sdp/types').A;"],
    ['src/floor/a.ts', "import '../conference/roster';"],
    ['src/call/a.ts', "import 'jssip/lib/UA.js';"],
    ['src/call/a.ts', "import 'sdp-transform';"],
    ['src/clue/a.ts', "import 'fast-xml-parser';"],
    ['src/clue/a.ts', "import 'node:fs';"],
    ['src/main.tsx', "import '../server/serve';"],
    ['server/a.ts', "import '../src/media/devices';"],
    ['server/a.ts', "import 'jssip';"],
  ])('refuses in %s: %s', async (file, code) => {
    expect(await brokenRules(file, code)).toEqual(['triptych/layers']);
  });

  it.each(['document.title', 'new RTCPeerConnection()', 'globalThis.localStorage'])(
    'refuses %s in a no-DOM folder',
    async (code) => {
      expect(await brokenRules('src/call/a.ts', `export const a = ${code};`)).toEqual([
        'no-restricted-globals',
      ]);
    },
  );

  it.each([
    ['src/call/a.ts', "import '../clue/model';"],
    ['src/sip/a.ts', "import 'jssip/lib/UA.js';"],
    ['src/media/a.ts', 'export const a = document.title;'],
    ['src/main.tsx', "import './components/App';"],
    ['server/sip/a.ts', "import '../../src/clue/model';"],
    ['src/clue/a.test.ts', "import '../call/state';"],
    ['src/sip/testing/a.ts', "import '../../../server/serve';"],
  ])('allows in %s: %s', async (file, code) => {
    expect(await brokenRules(file, code)).toEqual([]);
  });
});
