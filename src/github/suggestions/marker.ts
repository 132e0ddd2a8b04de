/** `note` is the drift comment. `retired` is a suggestion or review that no longer holds. */
export type Role = 'review' | 'suggestion' | 'retired' | 'note';

/** The hidden first line of all that we post. It names the workspace, as a repository may have two. */
export function marker(role: Role, root: string): string {
  // Older Markdown parsers end or reject an HTML comment at two hyphens.
  const workspace = encodeURIComponent(root || '.').replaceAll('--', '-%2D');
  return `<!-- nx-lifecycle ${role} workspace=${workspace} -->`;
}

/** GitHub may hand a body back with other line ends, and trimmed. */
export function sameBody(posted: string | undefined, body: string): boolean {
  const normal = (text = ''): string => text.replaceAll('\r\n', '\n').trim();
  return normal(posted) === normal(body);
}
