package io.relattice.internal.names;

import java.util.List;

/**
 * A name that may have been said where some tokens were heard.
 *
 * @param ending that of the last token, if the name is to keep it
 * @param features by the index of each {@link MatchFeature}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record NameMatch(List<HeardToken> heard, ListedName name, String ending, double[] features) {
  List<String> source() {
    return heard.stream().map(HeardToken::text).toList();
  }
}
