package io.relattice.internal.references;

import static java.util.Objects.requireNonNull;

import io.relattice.error.RelatticeException;
import io.relattice.internal.archive.TranscriptSource;
import io.relattice.internal.format.LineIds;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.log.Failures;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.parallel.Source;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.recording.Segment;
import io.relattice.internal.segments.Segmenter;
import io.relattice.internal.words.Normalization;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reference transcripts, joined to recordings by their names. It notes what finds no partner, for
 * {@link #report}. Thread-safe.
 */
public final class References {
  /** Best paths that are kept to see whether the two sides are spelled alike. */
  private static final int SAMPLED = 1000;

  private final Transcripts asWritten;
  private final TranscriptOptions options;
  private final Set<String> ignoredIds;
  private final ErrorCounter counter;
  private final Set<String> utteranceIds = new HashSet<>();
  private final Set<String> claimed = new HashSet<>();
  private final Map<String, int[]> sample = new LinkedHashMap<>();
  private final Tally unreferenced = new Tally();
  private long lackingSegments;
  private long lackingWords;
  private boolean hasUsableSegment;
  private Transcripts transcripts;
  private IdMatcher matcher;
  private Iterator<String> idsInOrder;
  private boolean byPosition;

  /** The transcripts must have been normalized with these options, whose table is the lattices'. */
  public References(Transcripts normalized, TranscriptOptions options) {
    this(normalized, normalized, options);
  }

  private References(Transcripts asWritten, Transcripts normalized, TranscriptOptions options) {
    this.asWritten = asWritten;
    this.options = options;
    TimeJoin.Untimed untimed = TimeJoin.untimed(normalized, options);
    ignoredIds = untimed.ignoredIds();
    counter = new ErrorCounter(normalized.words(), options);
    use(untimed.references());
  }

  public static References read(TranscriptSource source, TranscriptOptions options) {
    Transcripts written = Transcripts.readAsWritten(source, Purpose.REFERENCES, options);
    return new References(written, written.respelled(options::compared, new Vocabulary()), options);
  }

  /**
   * The same references under another normalization, joined to nothing yet, in ids of {@code
   * words}.
   */
  public References under(Normalization other, Vocabulary words) {
    TranscriptOptions changed = options.with(other);
    return new References(asWritten, asWritten.respelled(changed::compared, words), changed);
  }

  /** How the references usually write words that were folded, such as "I" and names. */
  public List<String> writtenForms() {
    return WrittenForms.of(asWritten, options.normalization());
  }

  public ErrorCounter counter() {
    return counter;
  }

  public synchronized Transcripts transcripts() {
    return transcripts;
  }

  /** The reference of a whole recording, if it has one. Call it in input order. */
  public synchronized @Nullable Reference claim(Recording.Name name) {
    String id = matcher.find(name.id(), name.file());
    if (claimed.isEmpty() && unreferenced.isEmpty()) {
      if (id == null
          && transcripts.asOneRecording().filter(whole -> fits(whole, name)).isPresent()) {
        use(transcripts.asOneRecording().orElseThrow());
        id = matcher.find(name.id(), name.file());
      }
      byPosition =
          options.ids() != LineIds.EXPECTED
              || (!transcripts.hasIds() && id == null && name.file().isEmpty());
    }
    if (byPosition) {
      id = idsInOrder.hasNext() ? idsInOrder.next() : null;
    }
    if (id == null) {
      if (!ignoredIds.contains(name.id())) {
        unreferenced.add(name.id());
      }
      return null;
    }
    if (byPosition && !utteranceIds.add(name.id())) {
      throw new RelatticeException(
          "cannot join "
              + transcripts.name()
              + " by position: two lattices have the id "
              + Failures.quote(name.id()));
    }
    claimed.add(id);
    return new Reference(id, name.recording(), requireNonNull(transcripts.marked().get(id)));
  }

  /** The recordings that have a reference, each as a whole. */
  public Source<Transcribed> whole(Source<Recording> recordings) {
    return join(recordings, recording -> List.of(Segment.whole(recording)));
  }

  /**
   * The segments of the recordings that have a reference, each with its stretch of it. Those in a
   * passage that only one side has are left out.
   */
  public Source<Transcribed> segments(Source<Recording> recordings, Segmenter segmenter) {
    return join(recordings, segmenter::cutForTraining);
  }

  /** For a summary line: what {@link #segments} left out, after a semicolon. Empty if nothing. */
  public synchronized String describeLeftOut() {
    return lackingSegments == 0
        ? ""
        : "; left out "
            + Decimals.counted(lackingSegments, "segment")
            + " ("
            + Decimals.counted(lackingWords, "word")
            + ") in passages that either the recognizer or the reference lacks";
  }

  /**
   * The recordings that were joined both here and there. Two sets may both number theirs from 1, so
   * the words must agree too.
   */
  public synchronized Tally alsoIn(References other) {
    Tally both = new Tally();
    transcripts.marked().keySet().stream()
        .filter(id -> claimed.contains(id) && other.claimed.contains(id))
        .filter(id -> wordsOf(id).equals(other.wordsOf(id)))
        .forEach(both::add);
    return both;
  }

  /**
   * Whether more normalization than the present one and {@code more} would help, by the best paths
   * of the first recordings.
   */
  public synchronized Optional<NormalizationAdvice> advice(Normalization more) {
    Map<String, int[]> wanted = new LinkedHashMap<>();
    sample.keySet().forEach(id -> wanted.put(id, transcripts.marked().get(id)));
    return NormalizationAdvice.of(
        transcripts.with(wanted).respelled(more::words, new Vocabulary()),
        new Transcripts("", options.table(), sample).respelled(more::words, new Vocabulary()),
        options.normalization().and(more));
  }

  /** Whether the references or those best paths have no spaces between their words. */
  public synchronized boolean lacksSpaces() {
    return MismatchDiagnosis.isUnspaced(transcripts)
        || MismatchDiagnosis.isUnspaced(new Transcripts("", options.table(), sample));
  }

  /**
   * The words of a whole recording's reference before any normalization; none if they are not
   * known.
   */
  public List<String> asWritten(Reference reference) {
    return Stream.concat(Stream.of(asWritten), asWritten.asOneRecording().stream())
        .filter(reading -> reading.byUtterance().containsKey(reference.id()))
        .findFirst()
        .map(
            reading ->
                reading.words().words(requireNonNull(reading.byUtterance().get(reference.id()))))
        .orElse(List.of());
  }

  /** Gives {@link #reportPartners}' warnings, and one of spellings that differ. */
  public synchronized void report(Log log) {
    reportPartners(log);
    MismatchDiagnosis.warnIfUnspaced(transcripts, log);
    advice(Normalization.NONE)
        .ifPresent(
            advice ->
                log.warn(
                    advice.describe(
                        transcripts.name(),
                        "the first " + Decimals.counted(sample.size(), "best path"))));
  }

  /**
   * Warns of what found no partner, once all recordings are read.
   *
   * @throws RelatticeException if none had a reference, or their words cannot belong together
   */
  public synchronized void reportPartners(Log log) {
    Tally unused = new Tally();
    transcripts.marked().keySet().stream().filter(id -> !claimed.contains(id)).forEach(unused::add);
    if (byPosition
        && (!unreferenced.isEmpty() || claimed.size() < Pairing.filledCount(transcripts))) {
      throw Pairing.unequalCounts(transcripts, "the input", claimed.size() + unreferenced.count());
    } else if (claimed.isEmpty()) {
      throw new RelatticeException(
          transcripts.name()
              + ": no utterance id matches a lattice's. The references have "
              + (unused.isEmpty() ? "none" : unused.examples())
              + "; the lattices have "
              + (unreferenced.isEmpty() ? "none" : unreferenced.examples())
              + SystemScore.hint(transcripts));
    } else if (lackingSegments > 0 && !hasUsableSegment) {
      throw new RelatticeException(
          transcripts.name()
              + ": has no passage that the recognizer's output has too; are they of the same"
              + " recordings?");
    } else if (byPosition) {
      log.note("joined " + transcripts.name() + " and the lattices by position");
    } else {
      unreferenced.warn(
          log, "lattice", "without a reference in " + transcripts.name() + ", left out");
      unused.warn(log, "reference", "in " + transcripts.name() + " without a lattice, left out");
    }
    if (options.normalization().characters()) {
      log.note("with --cer, every count of words and errors is one of characters");
    }
    MismatchDiagnosis.againstLattices(transcripts, options, log);
  }

  private void use(Transcripts reading) {
    transcripts = reading;
    matcher = new IdMatcher(reading, reading.format().isOfSclite());
    idsInOrder = reading.marked().keySet().iterator();
  }

  private List<String> wordsOf(String id) {
    return transcripts.words().words(requireNonNull(transcripts.byUtterance().get(id)));
  }

  /**
   * A file that is one recording fits one of its name, or the one of a file that was given alone.
   */
  private static boolean fits(Transcripts whole, Recording.Name name) {
    return !name.isStated() || new IdMatcher(whole, false).find(name.id(), name.file()) != null;
  }

  /** The same for any way to cut. */
  public Source<Transcribed> join(
      Source<Recording> recordings, Function<Recording, List<Segment>> cut) {
    return recordings.flatMap(
        recording -> {
          Reference reference = claim(recording.name());
          return reference == null
              ? List.of()
              : transcribe(recording, cut.apply(recording), reference);
        });
  }

  private synchronized List<Transcribed> transcribe(
      Recording recording, List<Segment> segments, Reference whole) {
    segments.forEach(segment -> counter.numberWordsOf(segment.utterance().lattice()));
    if (sample.size() < SAMPLED && !segments.get(0).utterance().lattice().isEmpty()) {
      sample.put(whole.id(), counter.compared(BestWords.of(recording)));
    }
    if (segments.size() == 1) {
      hasUsableSegment = true;
      return List.of(new Transcribed(segments.get(0), whole));
    }
    List<Transcribed> found = new ArrayList<>();
    List<int[]> heard =
        segments.stream()
            .map(each -> counter.inReferenceIds(BestWords.of(each.utterance())))
            .toList();
    List<ReferenceStretches.Stretch> stretches = ReferenceStretches.of(whole.marked(), heard);
    for (int i = 0; i < segments.size(); i++) {
      int[] marked = stretches.get(i).marked();
      if (stretches.get(i).isLacking()) {
        lackingSegments++;
        lackingWords += Math.max(marked.length, heard.get(i).length);
      } else {
        found.add(
            new Transcribed(segments.get(i), new Reference(whole.id(), whole.group(), marked)));
      }
    }
    hasUsableSegment |= !found.isEmpty();
    return found;
  }
}
