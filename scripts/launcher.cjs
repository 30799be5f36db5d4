#!/usr/bin/env node
// The build copies this to dist/NAME.js, where it runs NAME.bundle.js from the bytecode that V8 made of it at build time.
// Another version of Node rejects that bytecode and compiles as usual.
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const filename = __filename.replace(/\.js$/, '.bundle.js');
let cachedData;
try {
  cachedData = readFileSync(__filename.replace(/\.js$/, '.bytecode'));
} catch {
  cachedData = undefined;
}
new Script(readFileSync(filename, 'latin1'), { filename, cachedData }).runInThisContext()(require, __filename);
