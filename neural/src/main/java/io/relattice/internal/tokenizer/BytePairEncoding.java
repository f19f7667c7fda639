package io.relattice.internal.tokenizer;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.relattice.internal.log.Failures;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Spells a piece with a token for each character, and then merges neighbours: the pair that the
 * file lists first, and of equal pairs the leftmost. O(n log n) in the piece's length.
 */
final class BytePairEncoding {
  private static final int NO_MERGE = -1;
  private static final int MERGED_AWAY = -2;

  private final Object2IntOpenHashMap<String> ids;
  private final int unknownId;
  private final boolean fusesUnknown;
  private final boolean prefersWholePieces;
  private final String continuationPrefix;
  private final String endSuffix;
  private final int[] byteIds = new int[256];
  private final Long2IntOpenHashMap rankByPair = new Long2IntOpenHashMap();
  private final int[] mergedByRank;

  BytePairEncoding(JsonFile model, Object2IntOpenHashMap<String> ids, int unknownId) {
    this.ids = ids;
    this.unknownId = unknownId;
    fusesUnknown = model.flag("fuse_unk", false);
    prefersWholePieces = model.flag("ignore_merges", false);
    continuationPrefix = model.text("continuing_subword_prefix").orElse("");
    endSuffix = model.text("end_of_word_suffix").orElse("");
    boolean fallsBack = model.flag("byte_fallback", false);
    Arrays.setAll(
        byteIds,
        octet ->
            fallsBack
                ? ids.getInt(String.format(Locale.ROOT, "<0x%02X>", octet))
                : Tokenizer.NO_TOKEN);
    List<?> merges = model.list("merges");
    mergedByRank = new int[merges.size()];
    rankByPair.defaultReturnValue(NO_MERGE);
    for (int rank = 0; rank < merges.size(); rank++) {
      // Older files write "a b", newer ones ["a", "b"].
      List<?> parts =
          merges.get(rank) instanceof List<?> list
              ? list
              : List.of(merges.get(rank).toString().split(" ", -1));
      if (parts.size() != 2 || !addMerge(rank, parts.get(0).toString(), parts.get(1).toString())) {
        throw model.error(
            "merge "
                + (rank + 1)
                + ": expected two tokens of the vocabulary that make a third, but found "
                + Failures.quote(merges.get(rank).toString()));
      }
    }
  }

  void encode(String piece, IntArrayList tokens) {
    if (prefersWholePieces && ids.containsKey(piece)) {
      tokens.add(ids.getInt(piece));
      return;
    }
    int[] symbols = characters(piece);
    int[] next = new int[symbols.length];
    int[] previous = new int[symbols.length];
    LongHeapPriorityQueue merges = new LongHeapPriorityQueue(symbols.length);
    for (int at = 0; at < symbols.length; at++) {
      next[at] = at + 1;
      previous[at] = at - 1;
      offer(merges, symbols, at, at + 1);
    }
    while (!merges.isEmpty()) {
      long merge = merges.dequeueLong();
      int rank = (int) (merge >>> 32);
      int left = (int) merge;
      int right = next[left];
      // Either token may have been merged with another since.
      if (rank(symbols, left, right) == rank) {
        symbols[left] = mergedByRank[rank];
        symbols[right] = MERGED_AWAY;
        next[left] = next[right];
        if (next[left] < symbols.length) {
          previous[next[left]] = left;
        }
        offer(merges, symbols, previous[left], left);
        offer(merges, symbols, left, next[left]);
      }
    }
    for (int at = 0; at < symbols.length; at = next[at]) {
      tokens.add(symbols[at]);
    }
  }

  private boolean addMerge(int rank, String left, String right) {
    mergedByRank[rank] =
        ids.getInt(left + right.substring(Math.min(right.length(), continuationPrefix.length())));
    int leftId = ids.getInt(left);
    int rightId = ids.getInt(right);
    rankByPair.put(pair(leftId, rightId), rank);
    return leftId >= 0 && rightId >= 0 && mergedByRank[rank] >= 0;
  }

  private int[] characters(String piece) {
    IntArrayList symbols = new IntArrayList(piece.length());
    boolean afterUnknown = false;
    for (int from = 0, to; from < piece.length(); from = to) {
      to = piece.offsetByCodePoints(from, 1);
      String character =
          (from > 0 ? continuationPrefix : "")
              + piece.substring(from, to)
              + (to == piece.length() ? endSuffix : "");
      boolean known = addCharacter(character, symbols);
      if (!known && !(fusesUnknown && afterUnknown)) {
        symbols.add(unknownId);
      }
      afterUnknown = !known;
    }
    return symbols.toIntArray();
  }

  /** Adds the character's token, or else those of its bytes, if there are such. */
  private boolean addCharacter(String character, IntArrayList symbols) {
    int id = ids.getInt(character);
    if (id != Tokenizer.NO_TOKEN) {
      return symbols.add(id);
    }
    IntArrayList ofBytes = new IntArrayList();
    for (byte octet : character.getBytes(UTF_8)) {
      ofBytes.add(byteIds[octet & 0xFF]);
    }
    return !ofBytes.contains(Tokenizer.NO_TOKEN) && symbols.addAll(ofBytes);
  }

  private void offer(LongHeapPriorityQueue merges, int[] symbols, int left, int right) {
    int rank = rank(symbols, left, right);
    if (rank != NO_MERGE) {
      merges.enqueue(pair(rank, left));
    }
  }

  private int rank(int[] symbols, int left, int right) {
    return left < 0 || right == symbols.length
        ? NO_MERGE
        : rankByPair.get(pair(symbols[left], symbols[right]));
  }

  private static long pair(int high, int low) {
    return (long) high << 32 | Integer.toUnsignedLong(low);
  }
}
