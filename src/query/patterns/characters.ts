/** The classes of characters that Java's regular expressions have names for. */

export type CharacterTest = (code: number) => boolean;

/** Takes the inside of a class in JavaScript's syntax. A single class cannot backtrack. */
function among(members: string): CharacterTest {
  const pattern = new RegExp(`[${members}]`, "u");
  return (code) => pattern.test(String.fromCodePoint(code));
}

export function not(test: CharacterTest): CharacterTest {
  return (code) => !test(code);
}

/** The classes by the letter after the backslash. Its capital stands for all other characters. */
const ESCAPES: Readonly<Record<string, string>> = {
  d: "0-9",
  s: " \\t-\\r",
  w: "\\w",
  h: " \\t\\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000",
  v: "\\n-\\r\\x85\\u2028\\u2029",
};

const UNICODE_ESCAPES: Readonly<Record<string, string>> = {
  ...ESCAPES,
  d: "\\p{Nd}",
  s: "\\p{White_Space}",
  w: "\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}",
};

const NAMED: ReadonlyMap<string, string> = new Map(
  Object.entries({
    Lower: "a-z",
    Upper: "A-Z",
    ASCII: "\\x00-\\x7f",
    Alpha: "A-Za-z",
    Digit: "0-9",
    Alnum: "A-Za-z0-9",
    Punct: "!-/:-@\\[-`{-~",
    Graph: "!-~",
    Print: " -~",
    Blank: " \\t",
    Cntrl: "\\x00-\\x1f\\x7f",
    XDigit: "0-9A-Fa-f",
    Space: " \\t-\\r",
    javaLowerCase: "\\p{Lowercase}",
    javaUpperCase: "\\p{Uppercase}",
    javaDigit: "\\p{Nd}",
    javaLetter: "\\p{L}",
    javaLetterOrDigit: "\\p{L}\\p{Nd}",
    javaWhitespace: "\\t-\\r\\x1c-\\x20",
    IsLetter: "\\p{L}",
    IsDigit: "\\p{Nd}",
    IsPunctuation: "\\p{P}",
  }),
);

export function escapedClass(letter: string, isUnicode: boolean): CharacterTest | undefined {
  const members = (isUnicode ? UNICODE_ESCAPES : ESCAPES)[letter.toLowerCase()];
  if (members === undefined) return undefined;
  return letter === letter.toLowerCase() ? among(members) : not(among(members));
}

/** The class that `\p{name}` stands for: one of POSIX, or a category, property or script of Unicode. */
export function namedClass(name: string): CharacterTest | undefined {
  const members = NAMED.get(name);
  if (members !== undefined) return among(members);
  if (!/^[\w=]+$/.test(name)) return undefined;
  const bare = name.replace(/^(Is|script=|sc=|general_category=|gc=)/, "");
  for (const property of [bare, `Script=${bare}`]) {
    try {
      return among(`\\p{${property}}`);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
  return undefined;
}

export function isLineEnd(code: number): boolean {
  return code === 10 || code === 13 || code === 0x85 || code === 0x2028 || code === 0x2029;
}

/** Java folds only the letters of ASCII, unless the flag `u` is on. */
export function inEitherCase(test: CharacterTest, isUnicode: boolean): CharacterTest {
  return (code) => {
    if (test(code)) return true;
    if (code > 127 && !isUnicode) return false;
    const text = String.fromCodePoint(code);
    return [text.toLowerCase(), text.toUpperCase()].some(
      (other) => other.length === text.length && test(other.codePointAt(0) ?? code),
    );
  };
}

/** Remembers the answers, since a class may be made of many tests. */
export function remembering(test: CharacterTest): CharacterTest {
  const answers: (boolean | undefined)[] = [];
  return (code) => (answers[code] ??= test(code));
}
