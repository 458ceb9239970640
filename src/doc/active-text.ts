/** Finds the Markdown that could run a script, or load what it likes, in a reader's browser. */

/**
 * The `(` of a link or an image, or the `:` of a link's definition, before an address whose scheme is not known to be
 * safe. An entity or a backslash in the place of the scheme could spell any.
 */
const UNSAFE_LINK =
  /(?<=\])[(:](?=[\s\p{Cc}>]*(?![\s\p{Cc}>]|(?:https?|ftp|mailto):)<?(?:[a-z\d+.-]|(?!\s)\p{Cc})*[:&\\])/giu;

/** Anything that starts a tag, but for a placeholder such as `<name>`, which does nothing if it is taken for one. */
const ACTIVE_TAG =
  /<(?:[!?]|(?:script|style|iframe|textarea|title|plaintext|xmp|no(?:script|embed|frames))\b|(?=[a-z])(?![\w ,./-]*>))/i;

/** Escapes each unsafe link, which then shows as the text that was written. */
export function withoutUnsafeLinks(markdown: string): string {
  return markdown.replace(UNSAFE_LINK, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** Whether code could do harm if a reader of Markdown did not take it for code, as happens within a block of HTML. */
export function isActive(code: string): boolean {
  return ACTIVE_TAG.test(code) || code.search(UNSAFE_LINK) >= 0;
}
