import { build, installIfStale } from './checkout.js';

installIfStale();
build();
