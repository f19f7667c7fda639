package io.relattice.internal.log;

/** The heap ran out at a place in the input that the message names. */
public final class OutOfMemoryAt extends OutOfMemoryError {
  private static final long serialVersionUID = 1L;

  public OutOfMemoryAt(String place) {
    super(place);
  }
}
