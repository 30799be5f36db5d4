import { withdrawReport } from '../../report/generated-file.js';
import { checkPage } from '../../report/page/page.js';
import { UNFINISHED } from './results.js';

/** Takes back the page that an earlier run left at a path. */
export function withdrawPage(path: string, name: string): void {
  withdrawReport(path, () => checkPage({ name, result: UNFINISHED }));
}
