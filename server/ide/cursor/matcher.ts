// Matching names against what has been typed.

/** Best first. */
export enum MatchQuality {
  Prefix,
  PrefixIgnoringCase,
  Substring,
  Subsequence,
}

export class Matcher {
  private readonly lowered: string;

  constructor(readonly typed: string) {
    this.lowered = typed.toLowerCase();
  }

  /** Null unless the typed characters all occur in the name, in order and ignoring case. */
  qualityOf(name: string): MatchQuality | null {
    if (name.startsWith(this.typed)) return MatchQuality.Prefix;
    const { lowered } = this;
    let at = 0;
    let matched = 0;
    for (; at < name.length && matched < lowered.length; at++)
      if (lowerCodeAt(name, at) === lowered.charCodeAt(matched)) matched++;
    if (matched < lowered.length) return null;
    if (at === lowered.length) return MatchQuality.PrefixIgnoringCase;
    return name.toLowerCase().includes(lowered) ? MatchQuality.Substring : MatchQuality.Subsequence;
  }

  startsLike(name: string): boolean {
    for (let at = 0; at < this.lowered.length; at++)
      if (lowerCodeAt(name, at) !== this.lowered.charCodeAt(at)) return false;
    return true;
  }
}

/** Makes no string for an ASCII character: the symbol index has tens of thousands of names. */
function lowerCodeAt(name: string, at: number): number {
  const code = name.charCodeAt(at);
  if (code > 127) return name[at].toLowerCase().charCodeAt(0);
  return code >= 65 && code <= 90 ? code + 32 : code;
}
