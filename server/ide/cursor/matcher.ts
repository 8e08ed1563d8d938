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
    if (name.length < this.lowered.length) return null;
    const candidate = name.toLowerCase();
    let at = -1;
    for (let index = 0; index < this.lowered.length; index++) {
      at = candidate.indexOf(this.lowered[index], at + 1);
      if (at < 0) return null;
    }
    if (at === this.lowered.length - 1) return MatchQuality.PrefixIgnoringCase;
    return candidate.includes(this.lowered) ? MatchQuality.Substring : MatchQuality.Subsequence;
  }
}
