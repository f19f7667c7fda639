package io.relattice.internal.votes;

/**
 * What may have been said in a slot: nothing, a word, or a few that belong together.
 *
 * @param key the words as they are compared, with spaces between them
 * @param support how often the recognizers all agree on these words elsewhere in the recording
 * @param shares how much of each recognizer's vote it has
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Choice(int[] wordIds, String key, int support, float[] shares) {
  public boolean isSilence() {
    return wordIds.length == 0;
  }
}
