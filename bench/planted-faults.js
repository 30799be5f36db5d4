// Unsound changes to the provers: a file under src, text that stands in it once, and what takes its place.
import { loadLists } from './lists.js';

export const FAULTS = await loadLists('planted-faults');
