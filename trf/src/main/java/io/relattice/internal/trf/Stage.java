package io.relattice.internal.trf;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.ByteOutput;

/** A part of training that goes step by step, and can be saved between steps. */
interface Stage {
  /** Takes a step; false, without one, if the stage is over. */
  boolean step();

  /** The steps taken so far. */
  int steps();

  /** Writes what a new stage of the same settings needs to go on exactly as this one would. */
  void write(ByteOutput output);

  void read(ByteInput input);
}
