/** A command that is malformed, or that cannot be applied. The message is for the user. */
export class EditError extends Error {
  override readonly name = "EditError";
}
