/** Keeps users' text from moving the cursor, or from giving a CI runner a command. */
export function escapeForLog(text: string): string {
  return (
    text
      // eslint-disable-next-line no-control-regex -- control characters are what it looks for
      .replace(/[\0-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g, (char) => {
        return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
      })
      .replace(/##(?=\[|vso\[)/g, '#\\u0023')
      .replace(/^(\s*)::/, '$1\\u003a:')
  );
}
