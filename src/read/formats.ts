// What a file holds, by its name. Any file may be compressed.
export function isAiger(file: string): boolean {
  return /\.a[ai]g(?:\.gz)?$/i.test(file);
}

export function isBlif(file: string): boolean {
  return /\.e?blif(?:\.gz)?$/i.test(file);
}

/** Vendors add the kind of timing model to the extension, as in `.lib_ccs_tn`. */
export function isLiberty(file: string): boolean {
  return /\.(?:liberty|t?lib(?:_\w+)?)(?:\.gz)?$/i.test(file);
}

export function isFileList(file: string): boolean {
  return /\.(?:f|flist|filelist|lst|list|vc)(?:\.gz)?$/i.test(file);
}

/** The files that a library folder offers. */
export function hasVerilogExtension(file: string): boolean {
  return /\.(?:s?v|vg|vlog|verilog)(?:\.gz)?$/i.test(file);
}

/** A file of any other name is read as Verilog. */
export function isVerilog(file: string): boolean {
  return ![isAiger, isBlif, isLiberty, isFileList].some((is) => is(file));
}

/** For a format that has no clock. A synthesis tool leaves the design's own behind, as an input that nothing reads. */
export function isClockName(name: string): boolean {
  return /(^|_)cl(oc)?k($|_)/i.test(name);
}

/** For an inout whose use cannot be seen: the names that libraries give to power, ground and wells. */
export function isSupplyName(name: string): boolean {
  return /^(?:[ad]?(?:vdd|vss|vcc|gnd)[a-z]{0,3}\d*|v(?:pwr|gnd|[pn][bw]|b[bnp]))$/i.test(name);
}
