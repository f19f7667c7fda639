package io.relattice.internal.references;

import io.relattice.internal.recording.Segment;
import io.relattice.internal.utterance.Utterance;
import io.relattice.lattice.Lattice;

/** A segment with its reference: what trainers and tuning work on. */
public record Transcribed(Segment segment, Reference reference) {
  public Utterance utterance() {
    return segment.utterance();
  }

  public String id() {
    return utterance().id();
  }

  public Transcribed withLattice(Lattice other) {
    return new Transcribed(segment.with(utterance().withLattice(other)), reference);
  }

  public Transcribed inGroup(String group) {
    return new Transcribed(segment, new Reference(reference.id(), group, reference.marked()));
  }
}
