/** Whether one of larkit's variables, such as LARKIT_NO_CACHE, is on. */
export function isSwitchedOn(variable: string): boolean {
  return /^(1|true)$/.test(process.env[variable] ?? "");
}
