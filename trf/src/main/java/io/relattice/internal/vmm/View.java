package io.relattice.internal.vmm;

import java.util.Arrays;

/** How a feature sees a word: as itself, or as its class in one of three clusterings. */
enum View {
  WORD('w', 0),
  FINE('f', 500),
  MEDIUM('m', 200),
  COARSE('c', 30);

  final char letter;
  final int classCount;

  View(char letter, int classCount) {
    this.letter = letter;
    this.classCount = classCount;
  }

  static View of(char letter) {
    return Arrays.stream(values()).filter(view -> view.letter == letter).findFirst().orElseThrow();
  }
}
