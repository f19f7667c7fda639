package io.relattice.internal.options;

import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.archive.Specifier;
import io.relattice.internal.format.InputLayout;
import io.relattice.internal.format.LineIds;
import io.relattice.internal.format.Purpose;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Log;
import io.relattice.internal.rescore.LatticeRun;
import io.relattice.internal.rescore.RunSummary;
import io.relattice.internal.rescore.SecondPass;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Section;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.settings.Storage;
import io.relattice.io.Input;
import io.relattice.lattice.Vocabulary;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** How lattices are read. */
public final class LatticeOptions {
  public static final String HELP =
      "What a recognizer wrote: a file, a folder, - or a Kaldi specifier.";
  public static final Setting<Input> IN =
      Setting.inputs("in", "IN", HELP).holding(Setting.LATTICES).positional().required();
  public static final Setting<String> FILLERS =
      Setting.text(
              "fillers",
              "WORD",
              "Words that are read as epsilon, in place of the default set: <s>, </s>, <sil>, !NULL"
                  + " and the like.")
          .commaSeparated();
  private static final Setting<Boolean> ALLOW_PIPES =
      Setting.flag("allow-pipes", "Let scp files run the commands in them.");
  public static final Setting<Boolean> STRICT =
      Setting.flag("strict", "Fail on a lattice that is empty or cannot be scored.");

  private static final Setting<String> FROM =
      Setting.text(
              "from",
              "FORMAT",
              "The format of the input, such as transcripts (default: from its content).")
          .orElse("");
  private static final Setting<String> FIELDS =
      Setting.text(
              "fields",
              "NAME=FIELD,...",
              "Where JSON of an unknown layout has what, as in"
                  + " id=key,list=nbest,text=sentence,logprob=score.")
          .orElse("");
  private static final Setting<Path> MANIFEST =
      Setting.path(
          "manifest", "FILE", "The manifest that names the utterances of NeMo's beam TSV.");
  private static final Setting<Integer> BEAM_SIZE =
      Setting.count("beam-size", "N", "The lines for each utterance in NeMo's beam TSV.");

  public static final Section READING =
      Section.of(
          "Reading lattices",
          Run.WORDS,
          CtcOptions.TOKENS,
          FILLERS,
          FROM,
          FIELDS,
          MANIFEST,
          BEAM_SIZE,
          ALLOW_PIPES,
          STRICT);

  private LatticeOptions() {}

  public static Set<String> fillers(Run run) {
    return run.has(FILLERS) ? Set.copyOf(run.all(FILLERS)) : ReadOptions.DEFAULT_FILLERS;
  }

  /**
   * The fillers that lattices are read without. The first pass may have charged for a {@code <sil>}
   * that its symbol table lists, so that stays wherever the old model may be taken out.
   */
  private static Set<String> erased(Run run, Vocabulary words) {
    int silence = words.idOf(ReadOptions.SILENCE);
    if (run.has(FILLERS)
        || silence == Vocabulary.ABSENT
        || words.labelOf(silence) == Vocabulary.ABSENT
        || !(run.writesLattices() || PassOptions.describe(run).subtracts())) {
      return fillers(run);
    }
    Set<String> others = new HashSet<>(ReadOptions.DEFAULT_FILLERS);
    others.remove(ReadOptions.SILENCE);
    return others;
  }

  /**
   * Opens the inputs of a setting; {@code alignments} are needed only to write lattices or times.
   */
  public static RecordingInput open(Run run, Setting<Input> setting, boolean alignments) {
    RecordingInput input =
        open(run.all(setting), readOptions(run, run.words(), alignments, run.log()));
    protect(run, input, setting);
    return input;
  }

  /** Fails if an output would replace one of the input's files. */
  static void protect(Run run, RecordingInput input, Setting<Input> setting) {
    if (run.guard().replacesAFile()) {
      for (String shard : input.shardNames()) {
        run.guard().protect(Specifier.parse(shard), setting.flag(), setting.content());
      }
    }
  }

  public static RecordingInput open(List<Input> inputs, ReadOptions options) {
    List<RecordingInput.Argument> arguments = new ArrayList<>();
    for (Input input : inputs) {
      Specifier specifier = Storage.specifier(input);
      arguments.add(
          new RecordingInput.Argument(
              specifier,
              input.stream().orElse(InputStream.nullInputStream()),
              input.isArgument() ? ByteInput.STANDARD_INPUT : input.name()));
    }
    return RecordingInput.of(arguments, options);
  }

  /** A run over an input, with the threads, log and strictness that the options give. */
  public static LatticeRun over(Run run, SecondPass pass, String stage, RecordingInput input) {
    return new LatticeRun(pass, new RunSummary(pass, run.get(STRICT)), run.threads(), run.log())
        .reading(stage, input);
  }

  public static ReadOptions readOptions(
      Run run, Vocabulary vocabulary, boolean alignments, Log log) {
    return new ReadOptions(
        vocabulary,
        erased(run, vocabulary),
        alignments,
        run.get(ALLOW_PIPES),
        run.encoding(),
        log,
        new InputLayout(
            run.get(FROM),
            run.get(FIELDS),
            run.find(MANIFEST).orElse(null),
            run.find(BEAM_SIZE).orElse(0),
            CtcOptions.format(run)),
        Purpose.DECODING,
        LineIds.EXPECTED);
  }
}
