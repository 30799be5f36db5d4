export default [
  ['Flag taken apart', 'prove/waterfall/tactics/structure.ts', 'unless', 'claims === undefined'],
  ['Split on a word', 'prove/cases/split.ts', 'unless', 'values.length === 0'],
  ['Split with the choice of an amount', 'prove/cases/split.ts', 'unless', 'select === undefined'],
  [
    'Product recognised',
    'prove/products/abstraction.ts',
    'unless',
    'found === undefined || found.lemma.left === found.lemma.right',
  ],
  ['Products related by shifts', 'prove/products/abstraction.ts', 'unless', 'plain === undefined'],
  ['Product left free', 'prove/products/abstraction.ts', 'unless', '!products.has(node)'],
  ['Shared words cut', 'prove/waterfall/tactics/cutpoints.ts', 'unless', 'words.length === 0'],
  ['Variable eliminated', 'prove/sat/elimination.ts', 'unless', 'count === 0'],
];
