// `stack.ts` states what it uses of these modules, for which JsSIP ships no types or incomplete ones.
declare module 'jssip/lib/DigestAuthentication.js';
declare module 'jssip/lib/Parser.js';
declare module 'jssip/lib/sanityCheck.js';
declare module 'jssip/lib/Transactions.js';
