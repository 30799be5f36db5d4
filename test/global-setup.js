// Tests of the command line and the library run what users run: the build.
export { build as setup } from '../scripts/build.js';
