// The architecture's layer rule, for ESLint.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Folders of src, from the top. A folder may import those of later rows only. */
const WITH_DOM = [['components'], ['store'], ['media']];
const WITHOUT_DOM = [
  ['call'],
  ['layout'],
  ['conference', 'floor', 'room'],
  ['clue'],
  ['sdp'],
  ['sip'],
  ['xml'],
];
const LAYERS = [...WITH_DOM, ...WITHOUT_DOM].map((row) => row.map((name) => `src/${name}`));

export const NO_DOM_FOLDERS = LAYERS.slice(WITH_DOM.length).flat();

/** Packages that only some folders may import. "src" stands for the app's entry files. */
const OWNERS = new Map([
  ['jssip', ['src/sip']],
  ['sdp-transform', ['src/sdp']],
  ['fast-xml-parser', ['src/xml']],
  ['react', ['src', 'src/components', 'src/store']],
  ['react-dom', ['src', 'src/components']],
  ['zustand', ['src/components', 'src/store']],
]);

const rowOf = (folder) => LAYERS.findIndex((row) => row.includes(folder));

function folderOf(path) {
  const [top, name, ...deeper] = relative(ROOT, path).split(sep);
  if (top !== 'src') return top;
  return deeper.length > 0 || rowOf(`src/${name}`) >= 0 ? `src/${name}` : 'src';
}

function folderProblem(from, to) {
  if (from === to || to === 'package.json' || from === 'src') {
    return to === 'server' && from !== to ? 'The app may not import the server.' : undefined;
  }
  if (from === 'server') {
    return NO_DOM_FOLDERS.includes(to) ? undefined : `The server may import only no-DOM folders, not ${to}.`;
  }
  if (rowOf(from) < 0) return `${from} has no place among the layers. Add it to scripts/layers.js.`;
  return rowOf(to) > rowOf(from) ? undefined : `${from} may not import ${to}: imports point down only.`;
}

function importProblem(file, specifier) {
  const from = folderOf(file);
  if (specifier.startsWith('.')) return folderProblem(from, folderOf(resolve(dirname(file), specifier)));
  if (specifier.startsWith('/')) return folderProblem(from, folderOf(resolve(ROOT, `.${specifier}`)));
  if (specifier.startsWith('node:') && from !== 'server') return `${from} runs in browsers too.`;
  const [name] = specifier.split('/');
  const owners = OWNERS.get(name);
  return !owners || owners.includes(from) ? undefined : `Only ${owners.join(', ')} may import ${name}.`;
}

export const layerRule = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const check = ({ source }) => {
      const message = typeof source?.value === 'string' && importProblem(context.filename, source.value);
      if (message) context.report({ node: source, message });
    };
    return {
      'ImportDeclaration, ImportExpression, TSImportType': check,
      'ExportAllDeclaration, ExportNamedDeclaration': check,
    };
  },
};
