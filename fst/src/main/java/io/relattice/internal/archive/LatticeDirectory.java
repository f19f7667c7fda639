package io.relattice.internal.archive;

import io.relattice.error.RelatticeException;
import io.relattice.internal.files.Directories;
import io.relattice.internal.format.FileFormat.Match;
import io.relattice.internal.format.FileKind;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.FileNames;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Log;
import io.relattice.internal.log.Tally;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lists the files in a directory that hold lattices or transcripts. */
public final class LatticeDirectory {
  static final String JOB_COUNT_FILE = "num_jobs";
  private static final Pattern SHARD = Pattern.compile("lat\\.(\\d{1,9})(\\.(?:gz|xz|bz2|zst))?");
  private static final Pattern LATTICE_FILE =
      Pattern.compile(
          "[^.].*\\.(ark|lat|slf|htk|fsts?|att|far)(\\.txt)?(\\.(gz|xz|bz2|zst))?",
          Pattern.CASE_INSENSITIVE);

  private static final Pattern NOTES_OR_AUDIO =
      Pattern.compile(
          "(readme|licen[cs]e|books|chapters|speakers)(\\.(txt|md))?|.*\\.(wav|flac|mp3|mp4|m4a|ogg|opus|sph)",
          Pattern.CASE_INSENSITIVE);

  private LatticeDirectory() {}

  /** Whether this is the name of a Kaldi decode directory's shard. */
  static boolean isShard(String fileName) {
    return SHARD.matcher(fileName).matches();
  }

  /** Whether a file's name or its content is that of lattices. */
  static boolean holdsLattices(ByteInput input) {
    String name = input.name().substring(input.name().lastIndexOf('/') + 1);
    return isShard(name)
        || LATTICE_FILE.matcher(name).matches()
        || FileFormats.match(input) == Match.LATTICES;
  }

  /**
   * The shards of a decode directory in the order of their numbers, else the files with the name of
   * a lattice file, else those with its content.
   */
  static List<Path> list(Path directory, Purpose purpose, Log log) {
    List<Path> inside =
        Directories.names(directory).stream()
            .filter(name -> !name.startsWith("."))
            .map(directory::resolve)
            .toList();
    if (inside.stream().noneMatch(LatticeDirectory::mayHoldWords)) {
      // A tree, as LibriSpeech's: its files lie further down, beside the audio.
      List<Path> below =
          inside.stream()
              .filter(
                  path ->
                      Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS) && hasTranscripts(path))
              .flatMap(folder -> list(folder, purpose, log).stream())
              .toList();
      if (!below.isEmpty()) {
        return below;
      }
    }
    return choose(
            directory.toString(),
            Directories.names(directory),
            name -> Files.isRegularFile(directory.resolve(name)),
            name -> ByteInput.open(directory.resolve(name)),
            purpose,
            log)
        .stream()
        .map(directory::resolve)
        .toList();
  }

  private static boolean mayHoldWords(Path file) {
    return Files.isRegularFile(file)
        && !NOTES_OR_AUDIO.matcher(String.valueOf(file.getFileName())).matches();
  }

  private static boolean hasTranscripts(Path folder) {
    return Directories.names(folder).stream()
        .filter(name -> !name.startsWith("."))
        .map(folder::resolve)
        .anyMatch(
            path ->
                Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)
                    ? hasTranscripts(path)
                    : mayHoldWords(path)
                        && (TranscriptFolder.isText(path.toString())
                            || FileNames.hasExtension(
                                path.toString(), ".json", ".jsonl", ".srt", ".vtt", ".ctm")));
  }

  /** Like {@link #list}, from the sorted names in a directory of any file system. */
  public static List<String> choose(
      String directory,
      List<String> names,
      Predicate<String> isFile,
      Function<String, ByteInput> opener,
      Purpose purpose,
      Log log) {
    List<String> others = new ArrayList<>();
    boolean hasUsualNames = names.stream().anyMatch(LATTICE_FILE.asMatchPredicate());
    // Hypotheses beside lattices are what came of them.
    Match best = hasUsualNames ? Match.LATTICES : Match.HYPOTHESES;
    if (names.stream().noneMatch(LatticeDirectory::isShard)) {
      for (String name : names) {
        Match match = isFile.test(name) ? matchOfOddName(name, opener) : Match.NONE;
        if (match.compareTo(best) > 0) {
          best = match;
          others.clear();
        }
        if (match == best) {
          others.add(name);
        }
      }
    }
    if (best == Match.HYPOTHESES && names.stream().noneMatch(LatticeDirectory::isShard)) {
      // A list that is empty or damaged must not vanish from among those named like it.
      Set<String> endings =
          others.stream().map(LatticeDirectory::ending).collect(Collectors.toSet());
      Set<String> recognized = new HashSet<>(others);
      List<String> files =
          names.stream().filter(name -> !name.startsWith(".")).filter(isFile).toList();
      files.stream()
          .filter(name -> !ending(name).isEmpty() && endings.contains(ending(name)))
          .forEach(recognized::add);
      List<String> chosen = TranscriptFolder.choose(directory, files, recognized, purpose, log);
      if (!chosen.isEmpty()) {
        return chosen;
      }
    } else if (!others.isEmpty() && !hasUsualNames) {
      return others;
    }
    Tally leftOut = new Tally();
    others.forEach(leftOut::add);
    leftOut.warn(
        log,
        "file",
        "of lattices in " + directory + " without a usual extension, read only if given by name");
    return byName(directory, names, opener);
  }

  private static List<String> byName(
      String directory, List<String> names, Function<String, ByteInput> opener) {
    List<String> chosen =
        names.stream()
            .filter(LatticeDirectory::isShard)
            // A shard that was unpacked beside its original would count twice.
            .filter(
                name ->
                    name.endsWith(".gz") || !names.contains(FileNames.uncompressed(name) + ".gz"))
            .filter(
                name ->
                    Stream.of(".xz", ".bz2", ".zst")
                        .noneMatch(ending -> names.contains(name + ending)))
            .sorted(Comparator.comparingInt(LatticeDirectory::jobOf))
            .toList();
    if (chosen.isEmpty()) {
      chosen = names.stream().filter(name -> LATTICE_FILE.matcher(name).matches()).toList();
    } else if (names.contains(JOB_COUNT_FILE)) {
      requireAllJobs(directory, chosen, opener);
    }
    if (chosen.isEmpty()
        && names.stream().anyMatch(name -> FileNames.hasExtension(name, ".npy", ".npz"))) {
      throw new RelatticeException(directory + ": has files of NumPy; " + FileKind.AS_CTC);
    } else if (chosen.isEmpty()) {
      throw new RelatticeException(
          directory
              + ": has no lattices; expected lat.1.gz and so on, or files named *.ark, *.lat, *.slf"
              + " or *.fst, or a recognizer's JSON, subtitles or text in files named *.txt");
    }
    return chosen;
  }

  private static Match matchOfOddName(String name, Function<String, ByteInput> opener) {
    if (name.startsWith(".") || LATTICE_FILE.matcher(name).matches()) {
      return Match.NONE;
    }
    try (ByteInput input = opener.apply(name)) {
      return FileFormats.match(input);
    } catch (RelatticeException unreadable) {
      return Match.NONE;
    }
  }

  /** Such as {@code .json}; empty for a hidden file. */
  private static String ending(String name) {
    int dot = FileNames.uncompressed(name).lastIndexOf('.');
    return dot < 0 || name.startsWith(".") ? "" : name.substring(dot);
  }

  /**
   * The length of a frame that Kaldi noted for the lattices of a directory, there or beside the
   * model above it. Its scripts look in the same files.
   */
  static OptionalDouble frameSeconds(Path directory, Log log) {
    for (Path place : List.of(directory, directory.resolve(".."))) {
      for (String name : List.of("frame_shift", "frame_subsampling_factor")) {
        if (Files.isRegularFile(place.resolve(name))) {
          try {
            double value = readPositive(place.resolve(name));
            return OptionalDouble.of(name.equals("frame_shift") ? value : value / 100);
          } catch (RelatticeException e) {
            log.warn(e.getMessage() + "; times need --frame-shift");
          }
        }
      }
    }
    return OptionalDouble.empty();
  }

  private static double readPositive(Path file) {
    try (ByteInput input = ByteInput.open(file)) {
      LineReader line = new LineReader(input);
      double value = line.nextNonBlank() ? line.number(0, "a number") : 0;
      if (value <= 0 || Double.isInfinite(value)) {
        throw line.error("expected a number above 0");
      }
      return value;
    }
  }

  static int jobOf(String shardName) {
    return Integer.parseInt(SHARD.matcher(shardName).replaceFirst("$1"));
  }

  private static void requireAllJobs(
      String directory, List<String> shards, Function<String, ByteInput> opener) {
    Set<Integer> present = shards.stream().map(LatticeDirectory::jobOf).collect(Collectors.toSet());
    try (ByteInput input = opener.apply(JOB_COUNT_FILE)) {
      LineReader line = new LineReader(input);
      int jobs = line.nextNonBlank() ? line.natural(0, "the number of jobs") : 0;
      for (int job = 1; job <= jobs; job++) {
        if (!present.contains(job)) {
          throw new RelatticeException(
              directory
                  + ": lat."
                  + job
                  + ".gz is missing, though num_jobs says "
                  + jobs
                  + "; finish that job, or name the other files one by one");
        }
      }
    }
  }
}
