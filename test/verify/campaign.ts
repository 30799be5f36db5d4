// What bench/certificate-attacks.js runs.
export { auditAlgebra } from './algebra-audit.js';
export { damageFamily, fuzzCertificates } from './attack.js';
export { fuzzWidePairs } from './wide-pairs.js';
