// The long attacks on the certificate checker. It stops at the first that succeeds.
//   node bench/certificate-attacks.js damage words=60000 multipliers=40000   damaged certificates
//   node bench/certificate-attacks.js fuzz words=20000 middle=500            true and false pairs, with certificates on
//   node bench/certificate-attacks.js wide polynomial=100 divider=10         the same with operands of 16 to 64 bits
//   node bench/certificate-attacks.js algebra words=100000                   the checker's polynomials against evaluation
import { loadBundle } from './bundle.js';

const SECONDS_A_PAIR = 5;
const SECONDS_A_WIDE_PAIR = 40;
const DAMAGES_A_CERTIFICATE = 100;

const { auditAlgebra, damageFamily, fuzzCertificates, fuzzWidePairs } = await loadBundle('test/verify/campaign.ts');
const ATTACKS = {
  damage: (family, count) => damageFamily(family, count, DAMAGES_A_CERTIFICATE, SECONDS_A_PAIR),
  fuzz: (family, count) => fuzzCertificates(family, 0, count, SECONDS_A_PAIR),
  wide: (family, count) => fuzzWidePairs(family, count, SECONDS_A_WIDE_PAIR),
  algebra(family, count) {
    let inputs = 0;
    for (let seed = 0; seed < count; seed++) inputs += auditAlgebra(family, seed);
    return { inputs };
  },
};

const [attack, ...requests] = process.argv.slice(2);
if (!(attack in ATTACKS) || requests.length === 0) {
  console.error(`usage: node bench/certificate-attacks.js ${Object.keys(ATTACKS).join('|')} FAMILY=COUNT...`);
  process.exit(2);
}
for (const [family, count] of requests.map((request) => request.split('='))) {
  const before = process.cpuUsage();
  const tally = await ATTACKS[attack](family, Number(count));
  const counts = Object.entries(tally).map(([outcome, times]) => `${times} ${outcome}`);
  console.log(`${family}, ${Math.round(process.cpuUsage(before).user / 1e6)} s: ${counts.join(', ')}`);
}
process.exit(0);
