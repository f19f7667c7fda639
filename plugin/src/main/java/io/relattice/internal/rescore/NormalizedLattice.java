package io.relattice.internal.rescore;

import static java.util.Objects.requireNonNull;

import io.relattice.internal.confusion.TimedWord;
import io.relattice.internal.search.ExactWords;
import io.relattice.internal.search.LatticePath;
import io.relattice.internal.transform.MapWords;
import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.NbestList;
import io.relattice.internal.votes.Count;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A lattice in normalized words, which gives results the recognizer's own way of writing again.
 * Without a normalization it changes nothing.
 */
final class NormalizedLattice {
  private final @Nullable WritingStyle style;
  private final Lattice heard;
  private final Lattice normalized;
  private final CostScales scales;
  private final @Nullable VoteWriter voteWriter;

  /** {@code votes} are what the lattice was made from, if it combines recognizers. */
  NormalizedLattice(
      @Nullable WritingStyle style, Lattice heard, CostScales scales, @Nullable Count votes) {
    int[] layout = votes == null ? null : votes.ballot().layoutWordIds();
    voteWriter =
        votes == null || layout == null
            ? null
            : new VoteWriter(
                votes.ballot(), heard.vocabulary().words(layout), heard.vocabulary(), style);
    this.style = style;
    this.heard = heard;
    this.scales = scales;
    normalized = style == null ? heard : new MapWords(style.normalized()).apply(heard);
  }

  Lattice lattice() {
    return normalized;
  }

  /** The list that the lattice was made from, for its scores by normalized words. */
  NbestList normalized(NbestList list) {
    WritingStyle own = style;
    return own == null
        ? list
        : list.with(
            list.rows().stream()
                .map(
                    row ->
                        new NbestList.Row(
                            row.rank(),
                            own.normalized().expand(row.wordIds()),
                            row.graphCost(),
                            row.acousticCost(),
                            row.scores()))
                .toList());
  }

  /** {@code origins} leads back to a path of {@link #lattice}. */
  int[] write(int[] wordIds, Function<int[], Origin> origins) {
    return style == null && voteWriter == null
        ? wordIds
        : tokens(wordIds, origins).stream()
            .map(TokenWriter.Token::text)
            .mapToInt(heard.vocabulary()::add)
            .toArray();
  }

  /** A token has the time of all its words, and the lowest of their confidences. */
  List<TimedWord> write(List<TimedWord> words, Function<int[], Origin> origins) {
    if (style == null && voteWriter == null) {
      return words;
    }
    List<TimedWord> written = new ArrayList<>();
    for (TokenWriter.Token token :
        tokens(words.stream().mapToInt(TimedWord::wordId).toArray(), origins)) {
      List<TimedWord> own = words.subList(token.from(), token.to());
      double end = token.to() == 0 ? 0 : words.get(token.to() - 1).end();
      written.add(
          new TimedWord(
              heard.vocabulary().add(token.text()),
              own.isEmpty() ? end : own.get(0).start(),
              end,
              own.stream().mapToDouble(TimedWord::confidence).min().orElse(1)));
    }
    return written;
  }

  private List<TokenWriter.Token> tokens(int[] wordIds, Function<int[], Origin> origins) {
    if (voteWriter != null) {
      return voteWriter.write(heard.vocabulary().words(wordIds));
    }
    WritingStyle own = requireNonNull(style);
    Origin origin = origins.apply(wordIds);
    int[] asWritten =
        ExactWords.bestPath(heard, own.normalized()::of, origin.wordIds(), scales)
            .map(LatticePath::wordIds)
            .orElse(origin.wordIds());
    Vocabulary words = heard.vocabulary();
    return new TokenWriter(own, words.words(asWritten), words.words(wordIds))
        .write(origin.places(), origin.starts());
  }
}
