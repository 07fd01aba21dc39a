// JsSIP ships no types for these modules; `stack.ts` states what it uses of them.
declare module 'jssip/lib/Transactions.js';
declare module 'jssip/lib/DigestAuthentication.js';
