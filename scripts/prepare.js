// npm runs this before it packs, when it installs from git, and after installing in a checkout.
import { buildIfStale, declareIfStale, installIfStale, isOwnInstallation } from './checkout.js';

// The script that began such an installation goes on to build what it needs.
if (!isOwnInstallation()) {
  installIfStale();
  buildIfStale();
  declareIfStale();
}
