export function isAiger(file: string): boolean {
  return /\.a[ai]g$/i.test(file);
}
