// A simulator makes one net of the two sides of a port (IEEE 1800 §23.3.3.7), so values can also go against its direction.
// A connection is an assignment here, and these are the cases in which the difference could show.
import { isPlain, isSupply, nameOf, qualified, type Claim, type Region, type Variable } from '../code/variable.js';
import { fail, type At } from '../source-error.js';
import type { Netlist } from './netlist.js';

/** Call this when all logic is bound. */
export function checkJoinedOutputs(netlist: Netlist): void {
  for (const net of netlist.driven) {
    if (net.claims!.length === 1 && isPlain(net) && !isTied(net)) continue;
    // A search for rivals may sort the claims.
    for (const claim of net.claims!.filter(({ driver }) => driver.ports?.length))
      checkJoinedOutput(netlist, net, claim);
  }
}

function checkJoinedOutput(netlist: Netlist, net: Variable, claim: Claim): void {
  const isContested =
    isTied(net) || netlist.claimsOn(net, claim).some((other) => other !== claim && other.driver.ports !== undefined);
  if (!isContested && isPlain(net)) return;
  const refuse = (port: Variable, cause: string): never => {
    const names = `'${qualified(port.path, port.name)}' is one net with '${nameOf({ variable: net, low: claim.low, width: claim.width })}'`;
    return fail('multiple-drivers', `the output ${names}, ${cause}`, claim.driver.at);
  };
  for (const port of portsBehind(claim)) {
    if (isContested && port.isRead)
      refuse(port, 'which has another driver, and is read inside its module; read a separate wire there');
    if (!isPlain(port) && !isPlain(net) && port.netType !== net.netType)
      refuse(port, `but is a ${port.netType} and not a ${net.netType}`);
  }
}

/** The outputs that a claim connects, and those further down that are connected to them. */
function portsBehind(claim: Claim): Set<Variable> {
  const ports = new Set(claim.driver.ports);
  for (const { claims = [] } of ports)
    for (const { driver } of claims) driver.ports?.forEach((port) => ports.add(port));
  return ports;
}

/** A tied input overrules the drivers of the nets that it is connected to. */
export function joinInput(netlist: Netlist, port: Variable, outside: readonly Region[], at: At): void {
  if (!isPlain(port) && !isSupply(port)) netlist.hasPulledInput = true;
  if (!isTied(port)) return;
  const fault = port.fault ?? {
    code: 'multiple-drivers',
    message: `the input '${port.name}' is a ${port.netType}, so it drives this net too, which can reach an output`,
    at,
  };
  for (const { variable } of outside) if (!isSupply(variable)) variable.fault ??= fault;
}

/** A supply, or a net that is joined to one further down. */
function isTied(net: Variable): boolean {
  return isSupply(net) || net.fault !== undefined;
}
