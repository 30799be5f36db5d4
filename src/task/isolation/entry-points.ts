export { entryPoint } from '../../base/threads.js';
