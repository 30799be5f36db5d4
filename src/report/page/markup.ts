import { printable } from '../text.js';

/** Text that is HTML already. Only `html` makes it, so any other string is escaped. */
export interface Markup {
  readonly markup: string;
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

export function html(pieces: TemplateStringsArray, ...values: Content[]): Markup {
  return { markup: pieces.map((piece, i) => piece.replace(/\n +/g, '\n') + render(values[i])).join('') };
}

function render(content: Content): string {
  if (content === undefined || content === false) return '';
  if (typeof content !== 'object')
    return printable(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return 'markup' in content ? content.markup : content.map(render).join('');
}
