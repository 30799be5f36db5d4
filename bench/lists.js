import { readdirSync } from 'node:fs';

/** Joins the lists that the files of a folder export, one file for each prover. */
export async function loadLists(name) {
  const folder = new URL(`${name}/`, import.meta.url);
  const modules = await Promise.all(
    readdirSync(folder)
      .sort()
      .map((file) => import(new URL(file, folder).href)),
  );
  return modules.flatMap((module) => module.default);
}
