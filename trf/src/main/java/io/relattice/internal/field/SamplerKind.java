package io.relattice.internal.field;

/** How a Gibbs step draws a word. */
public enum SamplerKind {
  /** From its exact conditional over the whole vocabulary. */
  WORD,
  /** A class by a Metropolis-Hastings step, then a word of that class: less work for each step. */
  CLASS
}
