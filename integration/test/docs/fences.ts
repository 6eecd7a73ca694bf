export interface Fence {
  readonly language: string;
  readonly code: string;
  readonly line: number;
  /** What the line above it says it needs. Such a fence is run by the tests that have that. */
  readonly needs: string | undefined;
  /** The text fence that follows under `<!-- output -->`. */
  output?: string;
}

const FENCE = /^(?: *<!-- (.*) -->\n)?( *)```(\w*).*\n((?:.*\n)*?) *```$/gm;

export function fencesOf(markdown: string): Fence[] {
  const fences: Fence[] = [];
  for (const { 1: mark, 2: indent, 3: language, 4: body, index } of markdown.matchAll(FENCE)) {
    const code = body.replace(new RegExp(`^${indent}`, 'gm'), '');
    const line = markdown.slice(0, index).split('\n').length;
    if (mark === 'output' && language === 'text') fences.at(-1)!.output = code;
    else fences.push({ language, code, line, needs: /^needs: (.+)/.exec(mark ?? '')?.[1] });
  }
  return fences;
}

export function withoutFences(markdown: string): string {
  return markdown.replace(FENCE, '');
}
