package io.relattice.internal.recording;

import io.relattice.internal.utterance.CostScales;
import io.relattice.internal.utterance.NbestList;
import io.relattice.internal.utterance.Utterance;
import io.relattice.internal.words.Spaces;
import io.relattice.lattice.Lattice;
import io.relattice.lattice.Vocabulary;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What a reader gives: one channel of a recording, as a lattice or as the segments of its source.
 * Not thread-safe.
 */
public final class Recording {
  /**
   * What a recording is called.
   *
   * @param id in all output
   * @param recording the same for all channels of a recording
   * @param channel empty unless the file names one
   * @param isStated false if the id is only a position, or the name of a file that was given alone
   * @param file the name of its file without extensions, if that lies in a folder and holds no
   *     other recording; else empty
   */
  public record Name(String id, String recording, String channel, boolean isStated, String file)
      implements Serializable {
    public static Name stated(String id) {
      return new Name(id, id, "", true, "");
    }

    public static Name implied(String id) {
      return new Name(id, id, "", false, "");
    }

    /** The id has the channel in it only if the recording has several. */
    public static Name ofChannel(String recording, String channel, int channels) {
      return new Name(
          channels == 1 ? recording : recording + "-" + channel, recording, channel, true, "");
    }

    /** The same, for the only recording of a file in a folder. */
    public Name inFile(String stem) {
      return new Name(id, recording, channel, true, stem);
    }
  }

  /**
   * One of several recognizers that are combined.
   *
   * @param input its name, for messages
   * @param recording null if it lacks this one
   */
  public record Voter(String input, double weight, @Nullable Recording recording) {}

  private final Name name;
  private final Vocabulary words;
  private final List<SourceSegment> segments;
  private final OptionalDouble acousticScale;
  private final Map<?, ?> manifest;
  private final int shard;
  private final double frameSeconds;
  private final @Nullable Lattice lattice;
  private @Nullable Utterance whole;
  private List<Voter> voters = List.of();
  private int @Nullable [] spelledWordIds;

  private Recording(
      Name name,
      Vocabulary words,
      List<SourceSegment> segments,
      @Nullable Lattice lattice,
      OptionalDouble acousticScale,
      Map<?, ?> manifest,
      int shard,
      double frameSeconds) {
    this.name = name;
    this.words = words;
    this.segments = segments;
    this.lattice = lattice;
    this.acousticScale = acousticScale;
    this.manifest = manifest;
    this.shard = shard;
    this.frameSeconds = frameSeconds;
  }

  public static Recording of(String id, Lattice lattice) {
    return of(id, lattice, OptionalDouble.empty());
  }

  /** {@code acousticScale} is the one that the lattice's own file implies, if any. */
  public static Recording of(String id, Lattice lattice, OptionalDouble acousticScale) {
    return new Recording(
        Name.stated(id),
        lattice.vocabulary(),
        List.of(),
        lattice,
        acousticScale,
        Map.of(),
        0,
        Utterance.DEFAULT_FRAME_SECONDS);
  }

  /**
   * A lattice whose words were spelled letter by letter, so that many of its rivals are no words.
   *
   * @param heardWordIds what the recognizer writes without a search, which the lattice may lack
   */
  public static Recording spelled(
      String id, Lattice lattice, double acousticScale, int[] heardWordIds) {
    Recording recording = of(id, lattice, OptionalDouble.of(acousticScale));
    recording.spelledWordIds = heardWordIds;
    return recording;
  }

  public static Recording of(Name name, Vocabulary words, List<SourceSegment> segments) {
    return of(name, words, segments, OptionalDouble.empty());
  }

  public static Recording of(
      Name name, Vocabulary words, List<SourceSegment> segments, OptionalDouble acousticScale) {
    return new Recording(
        name, words, segments, null, acousticScale, Map.of(), 0, Utterance.DEFAULT_FRAME_SECONDS);
  }

  public String id() {
    return name.id;
  }

  public Name name() {
    return name;
  }

  public Vocabulary words() {
    return words;
  }

  /** Whether its file gave it as one lattice, and so has no segments of its own. */
  public boolean isLattice() {
    return lattice != null;
  }

  public List<SourceSegment> segments() {
    return segments;
  }

  /** The acoustic scale at which its segments' best words are taken. */
  public double acousticScale() {
    return acousticScale.orElse(CostScales.DEFAULT_ACOUSTIC_SCALE);
  }

  /**
   * The best words of all its segments, which are those that its file shows. None for a lattice
   * that was not {@link #spelled}.
   */
  public int[] heardWordIds() {
    return spelledWordIds != null
        ? spelledWordIds
        : segments.stream()
            .flatMapToInt(segment -> Arrays.stream(segment.bestWordIds(acousticScale())))
            .toArray();
  }

  /** The indexes of the segments that go on from the one before without a space, as in Chinese. */
  public BitSet runOnSegments() {
    BitSet found = new BitSet();
    String last = "";
    for (int i = 0; i < segments.size() && segments.size() > 1; i++) {
      int[] own = segments.get(i).firstWordIds();
      if (own.length > 0) {
        found.set(i, Spaces.unspacedWords(last) > 0 && Spaces.runOn(last, words.word(own[0])));
        last = words.word(own[own.length - 1]);
      }
    }
    return found;
  }

  /** The line of its file at which it starts; 0 if that is not known. */
  public long line() {
    return segments.isEmpty() ? 0 : segments.get(0).place().line();
  }

  /** The other fields of the JSON record that it came in. */
  public Map<?, ?> manifest() {
    return manifest;
  }

  /** The index of the file, pipe or stream that it came from. */
  public int shard() {
    return shard;
  }

  /** The length of a frame of its alignments. */
  public double frameSeconds() {
    return frameSeconds;
  }

  /** The whole recording as one lattice, which takes a hypothesis from each segment. */
  public Utterance utterance() {
    if (whole == null) {
      whole =
          lattice != null
              ? utteranceOf(name.id, lattice)
              : utteranceOf(name.id, segments.stream().map(SourceSegment::hypotheses).toList());
    }
    return whole;
  }

  /** A part of this recording, with its scale, shard and frames. */
  public Utterance utteranceOf(String id, Lattice part) {
    return new Utterance(id, part, acousticScale, shard, null, frameSeconds);
  }

  /** Likewise, from lists that follow each other. It is a list itself if only one has a choice. */
  public Utterance utteranceOf(String id, List<NbestList> lists) {
    List<NbestList> spoken =
        lists.size() == 1 ? lists : lists.stream().filter(NbestList::hasWords).toList();
    if (spoken.size() > 1 && spoken.stream().anyMatch(list -> list.rows().size() > 1)) {
      return utteranceOf(id, NbestList.concatenated(spoken));
    }
    NbestList list = spoken.size() == 1 ? spoken.get(0) : NbestList.joined(words, spoken);
    return new Utterance(
        id, list.toLattice(list.ownWeights()), acousticScale, shard, list, frameSeconds);
  }

  /** See {@link #spelled}. */
  public boolean isSpelled() {
    return spelledWordIds != null;
  }

  /** All recognizers' versions of it, this one among them. Empty unless several are combined. */
  public List<Voter> voters() {
    return voters;
  }

  /** The names of their inputs. */
  public List<String> voterInputs() {
    return voters.stream().map(Voter::input).toList();
  }

  public Recording withVoters(List<Voter> all) {
    Recording combined = named(name);
    combined.voters = all;
    return combined;
  }

  public Recording named(Name other) {
    return copy(other, manifest, shard, frameSeconds);
  }

  public Recording withManifest(Map<?, ?> fields) {
    return copy(name, fields, shard, frameSeconds);
  }

  /** {@code index} counts the files, pipes and streams of an input. */
  public Recording inShard(int index, double shardFrameSeconds) {
    return copy(name, manifest, index, shardFrameSeconds);
  }

  private Recording copy(Name otherName, Map<?, ?> fields, int index, double seconds) {
    Recording copy =
        new Recording(otherName, words, segments, lattice, acousticScale, fields, index, seconds);
    copy.spelledWordIds = spelledWordIds;
    return copy;
  }
}
